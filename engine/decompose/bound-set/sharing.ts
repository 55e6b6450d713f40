import type { Literal } from '../../network/aig.ts';
import { range } from '../../support/arrays.ts';
import { cheapest } from '../estimate.ts';
import type { TargetFunction } from '../tables/target.ts';
import { type Chart, chartOf, type Conflicts, conflictsOf, united } from './chart.ts';
import { codeBits, multiplicity } from './classes.ts';
import { estimateOutline } from './curtis.ts';
import { divisorsOver } from './divisors.ts';
import { encode, type ClassEncoding, givenFunctions, imageOf, outlines, signalCount } from './encoding.ts';
import { searchBoundSets } from './search.ts';
import { estimate, jitter, narrowed, score, type DecompositionContext } from './context.ts';

/** An output that reads a bound set. */
interface BoundSetReader {
  output: number;
  chart: Chart;
  conflicts: Conflicts;
  classes: number;
  /** How many of the bound set's variables it reads. */
  read: number;
}

/** One bound set taken out of several outputs at once. */
interface SharedStep {
  /** The LUTs that it is expected to save. */
  gain: number;
  made: Literal[];
  images: Map<number, () => TargetFunction>;
}

/** How many of the outputs that are still to be encoded are checked against a new code. */
const MOST_PEERS = 12;
const CANDIDATES_PER_FINALIST = 2;

/**
 * Takes bound sets out of the outputs for as long as two or more of them can share decomposition functions. Gives the
 * images, and those functions, which it leaves held. It stops once the budget's work passes `until`.
 */
export function shareBoundSets(
  context: DecompositionContext,
  outputs: readonly TargetFunction[],
  required: number,
  until: number,
): { images: TargetFunction[]; held: Literal[] } {
  const { tables, packer, style } = context;
  const images = outputs.map((output) => narrowed(context, output));
  const held: Literal[] = [];
  const proposals = new Map<TargetFunction, { bound: Literal[]; promise: number }[]>();
  const proposalsOf = (target: TargetFunction): { bound: Literal[]; promise: number }[] => {
    if (target.signals.length <= packer.lutSize || (!proposals.has(target) && tables.budget.spent > until)) return [];
    const known =
      proposals.get(target) ??
      searchBoundSets(context, target, [], required)
        .filter(({ chart }) => chart.positions.length <= packer.lutSize)
        .map(({ chart, promise }) => ({
          bound: chart.positions.map((at) => target.signals[at]).sort((a, b) => a - b),
          promise,
        }));
    proposals.set(target, known);
    return known;
  };
  while (tables.budget.spent < until) {
    const votes = new Map<string, { bound: Literal[]; weight: number }>();
    for (const { bound, promise } of images.flatMap(proposalsOf)) {
      const weight = (votes.get(bound.join())?.weight ?? 0) + 2 ** promise * bound.length;
      votes.set(bound.join(), { bound, weight });
    }
    const candidates = cheapest(
      [...votes.values()],
      CANDIDATES_PER_FINALIST * style.finalists,
      ({ weight }) => -weight,
    );
    const steps = candidates.map(({ bound }) => planStep(context, images, bound, required));
    const useful = steps.filter((step) => step.images.size >= 2 && step.gain > 0);
    const [best] = cheapest(useful, 1, ({ gain }) => -gain * jitter(context));
    if (!best) break;
    for (const literal of best.made) packer.hold(literal);
    held.push(...best.made);
    for (const [output, image] of best.images) images[output] = narrowed(context, image());
  }
  return { images, held };
}

/** The simplest reader is encoded first, and each later one keeps what it can of the functions made before it. */
function planStep(
  context: DecompositionContext,
  outputs: readonly TargetFunction[],
  bound: readonly Literal[],
  required: number,
): SharedStep {
  const { tables, packer } = context;
  const divisors = divisorsOver(packer, bound, required - 1, tables.budget);
  const given = givenFunctions(context, bound, divisors, -1n);
  const readers = readersOf(context, outputs, bound);
  const step: SharedStep = { gain: 0, made: [], images: new Map() };
  readers.forEach(({ output, chart, conflicts, read }, index) => {
    const target = outputs[output];
    const peers = readers.slice(index + 1, index + 1 + MOST_PEERS);
    const free = target.signals.filter((_, position) => !chart.positions.includes(position));
    const size = tables.size([target.table], target.signals.length);
    const before = score(context, estimate(context, target), required);
    const options = outlines(context, conflicts, given, read - 1).map((outline) => {
      const { luts, level } = estimateOutline(context, bound, free, outline, size);
      const bits = codeBits(outline.classes);
      const saved = before - score(context, { luts: luts - bits, level }, required);
      return { outline, saved, net: saved - bits / Math.sqrt(1 + peers.length) };
    });
    const [best] = cheapest(options, 1, ({ net }) => -net);
    if (!best || best.net <= 0) return;
    const encoding = widened(context, encode(context, conflicts, best.outline), conflicts, peers);
    if (signalCount(encoding) >= read) return;
    const made = range(codeBits(encoding.classes)).map((bit) => {
      const rows = encoding.classOf.map((code) => (code >> bit) & 1);
      given.push({ literal: packer.gate(bound, Uint8Array.from(rows)), rows });
      return given[given.length - 1].literal;
    });
    step.made.push(...made);
    step.gain += best.saved - made.length;
    step.images.set(output, () => imageOf(context, target, chart, encoding)(made));
  });
  return step;
}

function readersOf(
  context: DecompositionContext,
  outputs: readonly TargetFunction[],
  bound: readonly Literal[],
): BoundSetReader[] {
  const { tables, packer } = context;
  const oneGroup = new Uint8Array(1 << bound.length);
  const readers = outputs.flatMap((target, output) => {
    const positions = bound.map((signal) => target.signals.indexOf(signal));
    const read = positions.filter((position) => position >= 0).length;
    if (read < 2 || target.signals.length <= packer.lutSize) return [];
    const chart = chartOf(tables, target, positions);
    const conflicts = conflictsOf(tables, chart);
    return [{ output, chart, conflicts, read, classes: multiplicity(conflicts, oneGroup, 1, tables.budget).most }];
  });
  return cheapest(
    readers,
    readers.length,
    ({ read, classes }) => classes * jitter(context) * 2 ** (bound.length - read),
  );
}

/** Splits a code's classes so that it suits the other outputs too, as long as that takes no more bits. */
function widened(
  context: DecompositionContext,
  own: ClassEncoding,
  conflicts: Conflicts,
  peers: readonly BoundSetReader[],
): ClassEncoding {
  const { budget } = context.tables;
  const bits = codeBits(own.classes);
  let served = conflicts;
  for (const peer of bits > 0 ? peers : []) {
    const both = united(served, peer.conflicts, budget);
    if (codeBits(multiplicity(both, own.groupOf, 1 << own.kept.length, budget).most) <= bits) served = both;
  }
  const shared = served === conflicts ? own : encode(context, served, own);
  return codeBits(shared.classes) <= bits ? shared : own;
}
