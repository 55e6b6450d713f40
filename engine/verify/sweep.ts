import { Aig, copyCones, FALSE, type Literal, markCones, TRUE } from '../network/aig.ts';
import type { Verdict, Witness } from '../sat/solver.ts';
import { FULL_SIMULATION, Sweeper } from '../sat/sweeper.ts';
import type { Budget } from '../support/budget.ts';
import { Breaks } from '../support/event-loop.ts';
import type { Random } from '../support/random.ts';
import type { ConeBdds } from './bdds.ts';
import { CadicalProver } from './cadical.ts';
import type { Miter } from './miter.ts';
import { proofRefuter } from './proof-solver.ts';

interface RoundLimits {
  /** For each question that the sweeper's own solver leaves open. */
  conflicts: number;
  /** Whether CaDiCaL also gets the pairs that seldom matter: those within the specification, and seeming constants. */
  thorough: boolean;
}

/** After so many questions that CaDiCaL left open, the rest wait for the next round's higher limit. */
const PATIENCE = 12;
/** Open questions do no harm while merges go on around them, so each merge takes this much off their count. */
const FORGIVEN_PER_MERGE = 1 / 16;
/** These come before CaDiCaL, which takes in the whole cone, and is slow to set up where that is deep. */
const WINDOWS = { narrow: [600, 4096], wide: [600, 16_384] };
const WINDOW_CONFLICTS = 300;
/** A pair that stays open tends to make those after it hard, so the first gets so many times the conflicts. */
const FIRST_TRY = 5;
const NODES_BETWEEN_BREAKS = 64;

/** One round of SAT sweeping on a miter, after which each output is tried. Gives what is left to prove, or a witness. */
export async function sweep(
  miter: Miter,
  limits: RoundLimits,
  random: Random,
  budget: Budget,
): Promise<Miter | Witness> {
  const sweeper = new Sweeper(miter, FULL_SIMULATION, random, budget, proofRefuter);
  const cadical = new CadicalProver(sweeper.reduced, budget);
  const breaks = new Breaks(budget);
  const windows = proofRefuter(sweeper.reduced, budget);
  let undecided = 0;
  /** How far the open questions that seldom matter outnumber the settled ones. */
  let futile = 0;
  let bdds: ConeBdds | undefined;

  const refute = async (literal: Literal, matters: boolean): Promise<Verdict> => {
    if (breaks.due) await breaks.take();
    if (undecided >= PATIENCE || budget.exhausted) return undefined;
    if (!matters && futile >= PATIENCE) return undefined;
    const conflicts = WINDOW_CONFLICTS * (matters || futile > 0 ? 1 : FIRST_TRY);
    let verdict = sweeper.refute(literal);
    verdict ??= (bdds ??= new (await import('./bdds.ts')).ConeBdds(sweeper.reduced, budget)).refute(literal);
    verdict ??= windows(literal, matters ? WINDOWS.wide : WINDOWS.narrow, conflicts);
    if (!matters) futile = Math.max(0, futile + (verdict ? -1 : 2));
    if (!matters || verdict) return verdict;
    if (!(verdict = await cadical.refute(literal, limits.conflicts * (undecided > 0 ? 1 : FIRST_TRY)))) undecided++;
    return verdict;
  };
  const sweepNodes = async (from: number, to: number, isLogic: boolean): Promise<void> => {
    for (let first = from; first < to && !sweeper.classes.witness; first += NODES_BETWEEN_BREAKS) {
      const { merges } = sweeper;
      const pairs = sweeper.sweepUpTo(Math.min(to, first + NODES_BETWEEN_BREAKS));
      for (let pair = pairs.next(); !pair.done;)
        pair = pairs.next(await refute(pair.value.differs, limits.thorough || (isLogic && pair.value.other > TRUE)));
      if (isLogic) undecided = Math.max(0, undecided - FORGIVEN_PER_MERGE * (sweeper.merges - merges));
      if (breaks.due) await breaks.take();
    }
  };

  try {
    await sweepNodes(miter.aig.firstAnd, miter.firstOfLogic, false);
    const firstOfLogic = sweeper.reduced.nodeCount;
    futile = 0;
    await sweepNodes(miter.firstOfLogic, miter.aig.nodeCount, true);
    if (sweeper.classes.witness) return sweeper.classes.witness;
    // However the inner nodes went, the outputs get a try.
    undecided = Math.min(undecided, PATIENCE - 1);
    const open: Literal[] = [];
    for (const output of new Set(miter.outputs.map((literal) => sweeper.copyOf(literal)))) {
      const verdict = output === FALSE ? 'proved' : await refute(output, true);
      if (verdict === undefined) open.push(output);
      else if (verdict !== 'proved') return verdict;
    }
    return remainder(miter, sweeper, open, firstOfLogic);
  } finally {
    cadical.dispose();
  }
}

/** The miter of the outputs that are still `open`. Those and `firstOfLogic` refer to the sweeper's reduced graph. */
function remainder(miter: Miter, { reduced, copies }: Sweeper, open: readonly Literal[], firstOfLogic: number): Miter {
  const needed = markCones(reduced, open);
  const kept = [...copies.filter((literal, node) => miter.candidates[node] && needed[literal >> 1])];
  const aig = new Aig(reduced.inputCount, kept.length);
  const literals = copyCones(reduced, [...open, ...kept], aig);
  const candidates = new Uint8Array(aig.nodeCount).fill(1, 0, aig.firstAnd);
  for (const literal of literals.slice(open.length)) candidates[literal >> 1] = 1;
  // Copying keeps the nodes' order.
  const before = needed.subarray(aig.firstAnd, firstOfLogic).reduce((count, mark) => count + mark, aig.firstAnd);
  return { aig, outputs: literals.slice(0, open.length), candidates, firstOfLogic: before };
}
