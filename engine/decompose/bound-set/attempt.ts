import type { Literal } from '../../network/aig.ts';
import type { Netlist } from '../../network/netlist.ts';
import { range } from '../../support/arrays.ts';
import { LimitError } from '../../support/errors.ts';
import { cheapest } from '../estimate.ts';
import type { TargetFunction } from '../tables/target.ts';
import { priceAt, realize } from './realize.ts';
import { shareBoundSets } from './sharing.ts';
import { narrowed, type Style, type DecompositionContext } from './context.ts';

/** The efforts of a pass over all outputs. `cost` is its work, roughly, as a multiple of the least effort's. */
export const EFFORTS = [
  { cost: 1, beam: 1, finalists: 2, supportSteps: 20, tries: 1 },
  { cost: 3, beam: 3, finalists: 4, supportSteps: 60, tries: 1 },
  { cost: 25, beam: 4, finalists: 6, supportSteps: 100, tries: 3 },
  { cost: 100, beam: 12, finalists: 8, supportSteps: 300, tries: 4 },
];

const NOISE = 0.25;
/**
 * The biases to choose from; the first of each list is the default. Disjunctions give shallow logic, so the depth goal
 * favours them.
 */
const LEVELS_PER_DOUBLING = [0.6, 0.25, 0.9];
const DISJUNCTION_BIASES = { area: [1, 1, 0.75, 1.2], depth: [0.8, 1, 0.6, 1] };
const SPLIT_BIASES = [0.85, 1, 0.7, 1.2];
/** Bound sets of this many variables are tried on smaller LUTs too. */
const WIDE_BOUND = 6;
/** The table nodes that may pile up before they are released. */
export const MOST_GARBAGE = 50_000;
/** The least work that a node of an output's table has been seen to take. */
const LEAST_WORK_PER_NODE = 4000;
/**
 * When a pass expects to need these shares of the remaining work, it first tries only the quickest decompositions, and
 * then gives up.
 */
const HURRY_SHARE = 0.7;
const HOPELESS_SHARE = 3;

/** One netlist, built output by output and then improved by building outputs again. */
export class Attempt {
  /** The level by which every output is wanted. */
  required: number;
  private readonly context: DecompositionContext;
  private readonly targets: readonly TargetFunction[];
  private readonly outputs: Literal[] = [];
  /** The targets once the bound sets that they share are taken out. */
  private images: readonly TargetFunction[];

  constructor(parts: Omit<DecompositionContext, 'style'>, targets: readonly TargetFunction[], required: number) {
    this.context = { ...parts, style: styleOf(parts, 0, false) };
    this.targets = this.images = targets;
    this.required = required;
  }

  netlist(): Netlist {
    return this.context.packer.finish(this.outputs);
  }

  /** The simplest outputs come first, since the others may be able to use them. */
  build(effort: number, { isRandom, isShared }: { isRandom: boolean; isShared: boolean }): void {
    const { context, targets } = this;
    const { tables, packer } = context;
    const { budget } = tables;
    context.style = styleOf(context, effort, isRandom);
    const until = budget.spent + budget.remaining / 3;
    const shared = isShared ? shareBoundSets(context, targets, this.required, until) : undefined;
    this.images = shared?.images ?? targets;
    const sizes = this.images.map((image) => {
      const { table, signals } = narrowed(context, image, 0);
      return signals.length > packer.lutSize ? 1 + tables.size([table], signals.length) : signals.length / 16;
    });
    const [begun, total] = [budget.spent, sizes.reduce((sum, size) => sum + size, 0)];
    if (LEAST_WORK_PER_NODE * total > budget.remaining) throw tooLarge();
    let done = 0;
    for (const output of cheapest(range(targets.length), targets.length, (each) => sizes[each])) {
      const expected = ((budget.spent - begun) * (total - done)) / (done + 1);
      if (expected > HOPELESS_SHARE * budget.remaining && budget.spent - begun > budget.remaining / 4) throw tooLarge();
      context.style.isHurried = expected > HURRY_SHARE * budget.remaining;
      this.outputs[output] = this.version(this.images[output], 1);
      packer.hold(this.outputs[output]);
      done += sizes[output];
    }
    for (const literal of shared?.held ?? []) packer.release(literal);
  }

  /** Builds each output again on what the others use, and says whether that gained anything. */
  improve(effort: number): boolean {
    const { context, outputs, required } = this;
    const { packer, random } = context;
    let hasGained = false;
    for (const output of random.shuffle(range(outputs.length))) {
      context.style = styleOf(context, effort, true);
      if (effort > 0 && random.chance(0.5)) context.style.mostBound = Math.max(WIDE_BOUND, packer.lutSize);
      packer.release(outputs[output]);
      try {
        const price = priceAt(context, outputs[output], required);
        const version = this.version(random.pick([this.targets, this.images])[output], EFFORTS[effort].tries);
        const gain = price - priceAt(context, version, required);
        if (gain >= 0) outputs[output] = version;
        hasGained ||= gain > 0.5;
      } finally {
        packer.hold(outputs[output]);
      }
    }
    return hasGained;
  }

  private version(target: TargetFunction, tries: number): Literal {
    const { tables } = this.context;
    const { count } = tables;
    const version = realize(this.context, target, this.required, tries);
    if (tables.count > count + MOST_GARBAGE) tables.release(count);
    return version;
  }
}

function tooLarge(): LimitError {
  return new LimitError('the outputs are too large to decompose within the limit');
}

/** The default biases or random ones, since no one setting suits all functions. */
export function styleOf(
  { packer, random }: Omit<DecompositionContext, 'style'>,
  effort: number,
  isRandom: boolean,
): Style {
  const pick = (choices: readonly number[]): number => (isRandom ? random.pick(choices) : choices[0]);
  const { beam, finalists, supportSteps } = EFFORTS[effort];
  return {
    beam,
    finalists,
    supportSteps,
    mostBound: packer.lutSize,
    noise: isRandom ? NOISE : 0,
    levelsPerDoubling: pick(LEVELS_PER_DOUBLING),
    disjunctionBias: pick(DISJUNCTION_BIASES[packer.goal]),
    splitBias: pick(SPLIT_BIASES),
    isHurried: false,
  };
}
