import type { Aim, Inference } from '../network/ports.ts';
import type { Target } from '../targets/target.ts';
import { TARGETS } from '../targets/targets.ts';
import type { ClaimVerdict } from './bit-level.ts';
import { Chooser } from './choices.ts';
import type { Design, Patch } from './design.ts';
import { Invariants } from './ranges/invariants.ts';
import { Survey } from './survey.ts';

/** A patch, with the check that proves it. One that is too hard to prove is left out. */
export type CheckedPatch = readonly [patch: Patch, isRight: () => ClaimVerdict];

/** What a pass works with. */
export interface WordContext {
  design: Design;
  inference: Inference;
  target: Target;
  /** Whether each bit of a carry chain has a LUT for its sum, and no way to complement an operand. */
  hasLogicCells: boolean;
  survey: Survey;
  chooser: Chooser;
  invariants: Invariants;
}

export function contextFor(
  design: Design,
  inference: Inference,
  aim: Aim,
  survey = new Survey(design),
  invariants = new Invariants(),
): WordContext {
  const target = TARGETS[inference.family];
  const hasLogicCells = inference.carry && target.fabric.hasLogicCells === true;
  return {
    design,
    inference,
    target,
    hasLogicCells,
    survey,
    invariants,
    chooser: new Chooser(aim, () => survey.timing),
  };
}
