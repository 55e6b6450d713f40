import type { WordChoices } from '../network/circuit.ts';
import { FAMILIES, type Inference } from '../network/ports.ts';
import { buildSums } from './build-sums.ts';
import { keepsParities } from './check-parities.ts';
import { keepsResults } from './check-sharing.ts';
import { keepsSums } from './check-sums.ts';
import { cleanUp } from './clean/clean-up.ts';
import { compressSums } from './compress-sums.ts';
import { maskAddends } from './conditional-sums.ts';
import { type CellChange, Design, inputsOf, outputsOf, type Patch } from './design.ts';
import { buildDistances, shareCarries } from './differences.ts';
import { buildDividers } from './division/build-dividers.ts';
import { isDivider } from './division/check-dividers.ts';
import { type GatherOptions, gatherSums } from './gather-sums.ts';
import { buildMultiplexers } from './multiplexers/build-multiplexers.ts';
import { buildSelects } from './multiplexers/selects.ts';
import { contextFor, type WordContext, type CheckedPatch } from './pass.ts';
import { Parities } from './parities.ts';
import { type WordPass, WORD_PASSES, type WordPassName } from './pass-list.ts';
import { Invariants } from './ranges/invariants.ts';
import { lookAhead } from './ranges/look-ahead.ts';
import { narrowComparisons } from './ranges/narrow-comparisons.ts';
import { narrowWords } from './ranges/narrow-words.ts';
import { rebuildXors } from './rebuild-xors.ts';
import { recodeProducts } from './recode-products.ts';
import { shareOperators } from './share-operators.ts';
import { buildShiftRegisters } from './storage/shift-registers.ts';
import { Survey } from './survey.ts';
import { transposeSums } from './transpose-sums.ts';
import type { JsonCell, JsonModule } from './yosys-json.ts';
import { testOperands } from './zero-tests.ts';

/** The step that puts DSP blocks in the place of some products, which have to stay whole until then. */
export interface DspStep extends Pick<GatherOptions, 'staysWhole'> {
  useBlocks: () => void;
}

/** What the passes have done to a design. */
export interface WordRecord {
  changes: CellChange[];
  /** The passes whose aims have made a difference. */
  asked: string[];
  prospects: WordChoices['prospects'];
}

/** Pairs each of a pass's patches with a checker. */
function* checked(patches: Iterable<Patch>, isRight: (patch: Patch) => boolean): Iterable<CheckedPatch> {
  for (const patch of patches) yield [patch, () => isRight(patch)];
}

export const ACTIONS: Record<WordPassName, (context: WordContext, dsp: DspStep) => Iterable<CheckedPatch>> = {
  'shift-registers': buildShiftRegisters,
  'conditional-sums': maskAddends,
  ranges: narrowWords,
  'look-ahead': lookAhead,
  comparisons: narrowComparisons,
  selects: buildSelects,
  xors: (context) => {
    const { design } = context;
    const parities = new Parities((net) => design.driverOf(net));
    return checked(rebuildXors(context, parities), (patch) => keepsParities(patch, design, parities));
  },
  distances: buildDistances,
  'share-operators': (context) => checked(shareOperators(context), (patch) => keepsResults(patch, context.design)),
  'share-carries': shareCarries,
  dividers: (context) => buildDividers(context.design, context),
  'gather-sums': (context, { staysWhole }) => checked(gatherSums(context, staysWhole), keepsSums),
  'zero-tests': testOperands,
  'transpose-sums': (context, { staysWhole }) => transposeSums(context, staysWhole),
  'recode-products': recodeProducts,
  'compress-sums': compressSums,
  multiplexers: buildMultiplexers,
};

/** Applies the patches that are proved, and gives those. One that is wrong is a fault of ours. */
export function applied(steps: Iterable<CheckedPatch>, design: Design): Patch[] {
  const [patches, drivers] = [new Array<Patch>(), new Set<JsonCell | undefined>()];
  for (const [patch, isRight] of steps) {
    const verdict = patch.removed.length > 0 ? isRight() : undefined;
    if (verdict === false) throw new Error(`the change to ${design.nameOf(patch.removed[0])} failed its proof`);
    if (!verdict) continue;
    for (const net of patch.removed.flatMap(inputsOf)) drivers.add(design.driverOf(net));
    design.apply(patch);
    patches.push(patch);
  }
  design.sweep([...drivers].filter((cell) => cell !== undefined));
  return patches;
}

/** Chooses how a flat module's words are built for a family. Afterwards its only sums are adders. */
export function runWordPasses(module: JsonModule, inference: Inference, dsp: DspStep): WordRecord {
  const record: WordRecord = { changes: [], asked: [], prospects: [] };
  const invariants = new Invariants();
  let design = new Design(module, inference.family);
  let survey = new Survey(design);
  const run = (steps: Iterable<CheckedPatch>): boolean => {
    const patches = applied(steps, design);
    record.changes.push(...patches.flatMap(({ changes }) => changes));
    if (patches.length > 0) survey = new Survey(design);
    return patches.length > 0;
  };
  for (const { name, changesRegisters, isNeeded } of WORD_PASSES as readonly (WordPass & { name: WordPassName })[]) {
    const aim = inference.aims?.[name] ?? 'balanced';
    const context = contextFor(design, inference, aim, survey, invariants);
    const runs = (aim !== 'off' || isNeeded) && (inference.merge || !changesRegisters);
    const hasChanged = runs && run(ACTIONS[name](context, dsp));
    if (aim === 'off' || context.chooser.wasAsked) record.asked.push(name);
    for (const { aim: other, share } of context.chooser.prospects)
      record.prospects.push({ aims: { [name]: other }, share });
    if (name === 'ranges' && hasChanged)
      cleanUp(design, { merge: false, stays: (cell) => !cell.type.startsWith('$') || outputsOf(cell).length === 0 });
    if (name === 'gather-sums' && Object.values(design.cells).some(dsp.staysWhole)) {
      dsp.useBlocks();
      survey = new Survey((design = new Design(module, inference.family)));
    }
    if (name === 'compress-sums') run(checked(buildSums(contextFor(design, inference, aim, survey)), keepsSums));
  }
  record.prospects.sort((a, b) => b.share - a.share);
  return record;
}

/** Builds the dividers of a module that is read for no family, which gets no other pass. */
export function buildPlainDividers(module: JsonModule): void {
  if (!Object.values(module.cells ?? {}).some(isDivider)) return;
  const design = new Design(module, FAMILIES[0]);
  applied(buildDividers(design), design);
}
