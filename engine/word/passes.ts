import type { JsonModule } from './yosys-json.ts';
import type { Inference } from '../network/ports.ts';
import { TARGETS } from '../targets/targets.ts';
import { BitLevel } from './bit-level.ts';
import { buildSums } from './build-sums.ts';
import { keepsParities } from './check-parities.ts';
import { keepsComparisons } from './check-ranges.ts';
import { keepsResults } from './check-sharing.ts';
import { keepsSums } from './check-sums.ts';
import { type CellChange, Design, type Patch } from './design.ts';
import { type GatherOptions, gatherSums } from './gather-sums.ts';
import { narrowCounters } from './narrow-counters.ts';
import { Parities } from './parities.ts';
import { rebuildXors } from './rebuild-xors.ts';
import { shareOperators } from './share-operators.ts';

/** The step that puts DSP blocks in the place of some products, which have to stay whole until then. */
export interface DspStep extends Pick<GatherOptions, 'staysWhole'> {
  useBlocks: () => void;
}

/** A patch, with the check that proves it. */
type Step = readonly [patch: Patch, isRight: () => boolean];

/** Pairs each of a pass's patches with a checker. */
function* checked(patches: Iterable<Patch>, isRight: (patch: Patch) => boolean): Iterable<Step> {
  for (const patch of patches) yield [patch, () => isRight(patch)];
}

/** Chooses how a flat module's arithmetic is built. Afterwards its only sums are adders. */
export function buildArithmetic(
  module: JsonModule,
  { family, carry, merge }: Inference,
  { staysWhole, useBlocks }: DspStep,
): CellChange[] {
  const changes: CellChange[] = [];
  const { fabric } = TARGETS[family];
  // There each bit of a carry chain has a LUT for its sum, and no way to complement an operand.
  const hasLogicCells = carry && fabric.hasLogicCells === true;
  let design = new Design(module, family);
  /** A patch that is not proved is a fault of ours. */
  const run = (steps: Iterable<Step>): void => {
    for (const [patch, isRight] of steps) {
      if (!isRight()) throw new Error(`the change to ${design.nameOf(patch.removed[0])} failed its proof`);
      design.apply(patch);
      changes.push(...patch.changes);
    }
  };

  const parities = new Parities((net) => design.driverOf(net));
  run(checked(rebuildXors(design, parities, fabric.lutSize), (patch) => keepsParities(patch, design, parities)));
  run(checked(shareOperators(design, hasLogicCells), (patch) => keepsResults(patch, design)));
  run(checked(gatherSums(design, { takesMasks: hasLogicCells, staysWhole }), keepsSums));
  if (Object.values(design.cells).some(staysWhole)) {
    useBlocks();
    design = new Design(module, family);
  }
  run(checked(buildSums(design, hasLogicCells), keepsSums));
  if (!merge) return changes;
  const logic = new BitLevel(design);
  for (const { patch, range } of narrowCounters(design, logic))
    run([[patch, () => keepsComparisons(patch, range, design, logic)]]);
  return changes;
}
