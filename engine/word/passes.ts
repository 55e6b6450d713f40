import type { JsonModule } from '../formats/hdl/yosys-json.ts';
import type { Inference } from '../network/ports.ts';
import { TARGETS } from '../targets/targets.ts';
import { buildSums } from './build-sums.ts';
import { keepsParities } from './check-parities.ts';
import { keepsResults } from './check-sharing.ts';
import { keepsSums } from './check-sums.ts';
import { Design, type Patch } from './design.ts';
import { Timing } from './estimates.ts';
import { type GatherOptions, gatherSums } from './gather-sums.ts';
import { Parities } from './parities.ts';
import { rebuildXors } from './rebuild-xors.ts';
import { shareOperators } from './share-operators.ts';

/** The step that puts DSP blocks in the place of some products, which have to stay whole until then. */
export interface DspStep extends Pick<GatherOptions, 'staysWhole'> {
  useBlocks: () => void;
}

/** Chooses how a flat module's arithmetic is built. Afterwards its only sums are adders. */
export function buildArithmetic(
  module: JsonModule,
  { family, carry }: Inference,
  { staysWhole, useBlocks }: DspStep,
): void {
  // There each bit of a carry chain has a LUT for its sum, and no way to complement an operand.
  const hasLogicCells = carry && TARGETS[family].fabric.hasLogicCells === true;
  /** Carries out each of a pass's patches once it is proved. One that is not is a fault of ours. */
  const run = (pass: (design: Design) => Iterable<Patch>, isRight: (patch: Patch, design: Design) => boolean): void => {
    const design = new Design(module, family);
    for (const patch of pass(design)) {
      if (!isRight(patch, design)) throw new Error(`the change to ${design.nameOf(patch.removed[0])} failed its proof`);
      design.apply(patch);
    }
  };
  let parities: Parities;
  run(
    (design) =>
      rebuildXors(
        design,
        (parities = new Parities((net) => design.driverOf(net))),
        new Timing(design),
        TARGETS[family].fabric.lutSize,
      ),
    (patch, design) => keepsParities(patch, design, parities),
  );
  run((design) => shareOperators(design, hasLogicCells), keepsResults);
  run((design) => gatherSums(design, { takesMasks: hasLogicCells, staysWhole }), keepsSums);
  useBlocks();
  run((design) => buildSums(design, hasLogicCells), keepsSums);
}
