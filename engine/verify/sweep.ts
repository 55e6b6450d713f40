import { Aig, copyCones, FALSE, type Literal, markCones, TRUE } from '../network/aig.ts';
import type { Budget } from '../support/budget.ts';
import { Breaks } from '../support/event-loop.ts';
import type { Random } from '../support/random.ts';
import { Classes } from './classes.ts';
import type { Miter, Verdict, Witness } from './miter.ts';
import { Oracle } from './oracle.ts';

interface Round {
  /** For each question to CaDiCaL. */
  conflicts: number;
  /** Whether CaDiCaL also gets the pairs that seldom matter: those within the specification, and seeming constants. */
  thorough: boolean;
}

/** After so many questions that CaDiCaL left open, the rest wait for the next round's higher limit. */
const PATIENCE = 12;
/** Open questions do no harm while merges go on around them, so each merge in the logic forgives a part of one. */
const FORGIVEN_PER_MERGE = 1 / 16;
const MOST_OTHER_HEADS = 16;

/** Simulation waits until it is owed so many blocks, since the classes are sorted anew each time. */
const BLOCKS_AT_ONCE = 8;

/**
 * One round of SAT sweeping. From the inputs up, each candidate merges with an earlier node that it simulates like,
 * once that is proved; then each output is tried. The result is what remains to prove, or a witness.
 */
export async function sweep(miter: Miter, round: Round, random: Random, budget: Budget): Promise<Miter | Witness> {
  const sweeper = new Sweeper(miter, round, random, budget);
  try {
    return (await sweeper.mergeNodes()) ?? (await sweeper.tryOutputs());
  } finally {
    sweeper.oracle.dispose();
  }
}

class Sweeper {
  readonly oracle: Oracle;
  private readonly miter: Miter;
  private readonly round: Round;
  private readonly budget: Budget;
  private readonly classes: Classes;
  private readonly reduced: Aig;
  /** Each node of the miter in the reduced graph. */
  private readonly copies: Int32Array;
  private firstOfLogic = 0;
  private undecided = 0;
  /** Work spent on pairs that were not merged. Simulation gets as much again, to weed out more of their kind. */
  private wasted = 0;

  constructor(miter: Miter, round: Round, random: Random, budget: Budget) {
    const { aig } = miter;
    this.miter = miter;
    this.round = round;
    this.budget = budget;
    this.classes = new Classes(miter, random, budget);
    this.reduced = new Aig(aig.inputCount, aig.andCount);
    this.oracle = new Oracle(this.reduced, budget);
    this.copies = new Int32Array(aig.nodeCount);
  }

  async mergeNodes(): Promise<Witness | undefined> {
    const { classes, copies, reduced, budget } = this;
    const { aig, candidates, firstOfLogic } = this.miter;
    /** What became of the reduced graph's nodes, for those that hashing brings up again. */
    const settled = new Map<number, Literal>();
    const breaks = new Breaks(budget);
    for (let node = 0; node < aig.firstAnd; node++) {
      copies[node] = 2 * node;
      classes.add(node);
    }
    for (let node = aig.firstAnd; node < aig.nodeCount && !classes.witness; node++) {
      if (breaks.due) await breaks.take();
      if (node === firstOfLogic) this.firstOfLogic = reduced.nodeCount;
      const own = reduced.and(this.copyOf(aig.fanin0[node]), this.copyOf(aig.fanin1[node]));
      const known = settled.get(own >> 1);
      copies[node] = known === undefined ? own : known ^ (own & 1);
      if (known !== undefined || !candidates[node] || !reduced.isAnd(own >> 1) || budget.exhausted) continue;
      if (classes.match(node) < 0) classes.add(node);
      else settled.set(own >> 1, (copies[node] = await this.settle(node, own)) ^ (own & 1));
    }
    return classes.witness;
  }

  async tryOutputs(): Promise<Miter | Witness> {
    const open: Literal[] = [];
    // However the inner nodes went, the outputs get a try.
    this.undecided = Math.min(this.undecided, PATIENCE - 1);
    for (const output of new Set(this.miter.outputs.map((literal) => this.copyOf(literal)))) {
      const verdict = output === FALSE ? 'proved' : (this.askQuickly(output) ?? (await this.askCadical(output)));
      if (verdict === undefined) open.push(output);
      else if (verdict !== 'proved') return verdict;
    }
    return this.remainder(open);
  }

  private copyOf(literal: Literal): Literal {
    return this.copies[literal >> 1] ^ (literal & 1);
  }

  /** An earlier literal that is proved equal to a node, or else the node's own. */
  private async settle(node: number, own: Literal): Promise<Literal> {
    const { classes, budget } = this;
    for (let match = classes.match(node); match >= 0; match = classes.match(node)) {
      const other = this.copyOf(match);
      const differs = this.reduced.xor(own, other);
      const before = budget.spent;
      let verdict = this.oracle.refuteLocally(differs);
      const twin = verdict === undefined ? this.localTwin(node, own, match) : undefined;
      if (twin !== undefined) return twin;
      verdict ??= this.askQuickly(differs);
      const matters = this.round.thorough || (node >= this.miter.firstOfLogic && other > TRUE);
      if (verdict === undefined && matters) verdict = await this.askCadical(differs);
      if (verdict === 'proved') {
        if (node >= this.miter.firstOfLogic) this.undecided = Math.max(0, this.undecided - FORGIVEN_PER_MERGE);
        return other;
      }
      if (verdict) classes.separate(verdict);
      this.wasted += budget.spent - before;
      if (this.wasted > classes.blockWork * BLOCKS_AT_ONCE) {
        classes.explore(this.wasted);
        this.wasted = 0;
      }
      if (verdict === undefined && classes.match(node) === match) break;
    }
    classes.add(node);
    return own;
  }

  /** A class may have several heads that are equal but too hard to prove so. Only one of them is near the node. */
  private localTwin(node: number, own: Literal, tried: Literal): Literal | undefined {
    for (
      let match = tried, count = 0;
      count < MOST_OTHER_HEADS && (match = this.classes.match(node, match)) >= 0;
      count++
    ) {
      if (this.oracle.refuteLocally(this.reduced.xor(own, this.copyOf(match))) === 'proved') return this.copyOf(match);
    }
    return undefined;
  }

  private askQuickly(literal: Literal): Verdict {
    return this.undecided >= PATIENCE || this.budget.exhausted ? undefined : this.oracle.refuteQuickly(literal);
  }

  private async askCadical(literal: Literal): Promise<Verdict> {
    if (this.undecided >= PATIENCE || this.budget.exhausted) return undefined;
    const verdict = await this.oracle.refute(literal, this.round.conflicts);
    if (verdict === undefined) this.undecided++;
    return verdict;
  }

  private remainder(open: readonly Literal[]): Miter {
    const { reduced, copies } = this;
    const needed = markCones(reduced, open);
    const kept = [...copies.filter((literal, node) => this.miter.candidates[node] && needed[literal >> 1])];
    const aig = new Aig(reduced.inputCount, kept.length);
    const literals = copyCones(reduced, [...open, ...kept], aig);
    const candidates = new Uint8Array(aig.nodeCount).fill(1, 0, aig.firstAnd);
    for (const literal of literals.slice(open.length)) candidates[literal >> 1] = 1;
    // Copying keeps the nodes' order.
    const firstOfLogic = needed
      .subarray(aig.firstAnd, this.firstOfLogic)
      .reduce((count, mark) => count + mark, aig.firstAnd);
    return { aig, outputs: literals.slice(0, open.length), candidates, firstOfLogic };
  }
}
