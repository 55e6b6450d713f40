import type { Fabric } from '../fabric/fabric.ts';
import type { Random } from '../support/random.ts';
import type { Situation, Use } from './pass.ts';
import { PASSES } from './passes.ts';
import { SCHEDULE } from './schedule.ts';

/** A use of a pass, and how it has done lately. */
export interface Arm extends Use {
  pass: string;
  /** Whether it is for netlists that are too deep. A pass is rated apart for each aim. */
  isTooDeep: boolean;
  /** Its recent gain for the work that it took, once it has been tried. */
  merit?: number;
}

/** Picks passes at random, by their weights and by what they have gained lately. */
export class Bandit {
  private readonly arms: Arm[];
  private readonly random: Random;

  constructor(fabric: Fabric, random: Random) {
    this.random = random;
    const passes = PASSES.filter((pass) => pass.kind === 'pass').filter(({ cells }) => cells.includes(fabric.cell));
    this.arms = passes.flatMap(({ name, uses }) =>
      uses.flatMap((use) => [false, true].map((isTooDeep) => ({ ...use, pass: name, isTooDeep }))),
    );
  }

  /** An arm that suits the situation and has the role, if one is asked for. */
  pick(situation: Situation, role?: Use['role']): Arm | undefined {
    const suited = this.arms.filter(
      (arm) => arm.isTooDeep === situation.isTooDeep && arm.weight(situation) > 0 && (!role || arm.role === role),
    );
    const top = Math.max(...suited.map(({ merit = 0 }) => merit), Number.MIN_VALUE);
    // An arm that has not been tried counts as the best. A large netlist gets few slices, so its rebuilds are tried early.
    const untried = (arm: Arm): number =>
      top * (arm.role === 'rebuild' && situation.cells > SCHEDULE.partCells.most ? SCHEDULE.firstRebuild : 1);
    const favour = (arm: Arm): number => SCHEDULE.leastFavour + (arm.merit ?? untried(arm)) / top;
    return this.random.weighted(suited, (arm) => arm.weight(situation) * favour(arm));
  }

  reward(arm: Arm, gain: number, work: number): void {
    arm.merit = SCHEDULE.gainMemory * (arm.merit ?? 0) + gain / work;
  }
}
