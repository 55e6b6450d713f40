import type { Specification } from '../network/circuit.ts';
import type { Netlist, Signal } from '../network/netlist.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { bypassIfTrivial, insertNear } from './edits.ts';
import { LutGraph, NONE, PINS, type Timing } from './lut-graph.ts';
import { Referee, SatReferee } from './referee.ts';
import { Resubstituter } from './resubstitute.ts';
import { randomRows, type Rows } from './rows.ts';
import { Sample } from './sample.ts';
import { T } from './tuning.ts';
import type { Workspace } from './workspace.ts';

export interface WalkProblem {
  specification: Specification;
  /** Every row that the specification cares about, where they can be listed. */
  rows: Rows | undefined;
  timing: Timing;
  lutSize: number;
}

export class Walk {
  best: Netlist;
  bestCount: number;
  stats = { valid: 0, rollback: 0, checks: 0 };
  readonly graph: LutGraph;
  readonly sample: Sample;
  readonly mover: Resubstituter;
  readonly referee: Referee | undefined;
  private readonly random: Random;
  private readonly lutSize: number;
  private raised = 0;
  private wrongRow = 0;

  constructor(
    space: Workspace,
    netlist: Netlist,
    { specification, rows, timing, lutSize }: WalkProblem,
    random: Random,
  ) {
    space.clear();
    this.random = random;
    this.lutSize = lutSize;
    this.graph = new LutGraph(space, timing, 2 * netlist.cells.length + 16);
    const whole = rows !== undefined && rows.count <= T.whole;
    this.sample = new Sample(space, this.graph, whole ? rows.count : T.rows);
    this.mover = new Resubstituter(this.sample, lutSize, random);
    if (whole) {
      this.sample.setRows(rows);
      this.sample.admitRows(0, rows.count);
    } else if (rows) this.referee = new Referee(this.sample, rows, random);
    else this.referee = new SatReferee(this.sample, specification, randomRows(specification, T.pool, random), random);
    this.best = netlist;
    this.bestCount = netlist.cells.length;
    this.restore();
  }

  run(budget: Budget): void {
    const { graph, sample, random } = this;
    let steps = 0;
    for (;;) {
      if (!this.charge(budget) || this.bestCount === 0) return;
      if (sample.wrongTotal === 0) {
        this.stats.checks++;
        const verdict = this.referee?.judge() ?? 'right';
        if (verdict === 'unknown') this.restore();
        if (verdict !== 'right') continue;
        this.stats.valid++;
        if (graph.lutCount <= this.bestCount) this.record();
        if (graph.lutCount > this.bestCount + T.hot) {
          this.removeOne();
          continue;
        }
        steps = 0;
        for (let step = 0; step < T.drift * 10 && graph.lutCount > 0; step++)
          this.improve(graph.luts[random.below(graph.lutCount)]);
        if (graph.lutCount >= this.bestCount) this.removeOne();
        continue;
      }
      steps++;
      this.repair();
      if (steps % T.check === 0) this.referee?.findWrongRows();
      if (steps % T.swap === 0 && sample.wrongTotal > 0) {
        if (steps >= T.swap * T.patience) {
          this.stats.rollback++;
          this.restore();
        } else if (graph.lutCount < this.bestCount + T.hot) this.insertOne();
        else this.removeOne();
      }
    }
  }

  /**
   * Lowers the depth to `depth`, one output and one level at a time: cuts the late paths where that does the least
   * harm, and mends the damage, with more LUTs where needed. Says whether it got there.
   */
  flatten(depth: number, budget: Budget): boolean {
    const { graph, random } = this;
    const { required } = graph.timing;
    for (;;) {
      graph.drivers.forEach((driver, output) => (required[output] = Math.max(depth, graph.levels[driver])));
      const late = Array.from(required.keys()).filter((output) => required[output] > depth);
      if (late.length === 0) return true;
      const output = random.pick(late);
      required[output]--;
      while (graph.levels[graph.drivers[output]] > required[output]) this.cutLatePath(output);
      if (this.mend(budget)) this.record();
      else this.restore();
      if (budget.exhausted) return false;
    }
  }

  private cutLatePath(output: number): void {
    const { graph, random, mover } = this;
    let least = Infinity;
    let cut = NONE;
    for (let lut = graph.drivers[output]; graph.levels[lut] > 1 && least > 0;) {
      let edge = NONE;
      for (let pin = 0, critical = 0; pin < graph.pinCounts[lut]; pin++) {
        if (graph.levels[graph.fanins[PINS * lut + pin]] + 1 === graph.levels[lut] && random.below(++critical) === 0)
          edge = PINS * lut + pin;
      }
      const loss = mover.dropFanin(lut, graph.fanins[edge], false);
      if (loss < least) [cut, least] = [edge, loss];
      lut = graph.fanins[edge];
    }
    mover.dropFanin(cut >> 3, graph.fanins[cut], true);
    bypassIfTrivial(this.sample, cut >> 3);
  }

  private mend(budget: Budget): boolean {
    const { graph, sample } = this;
    const most = this.bestCount + T.grow + this.random.below(T.grow * 2);
    for (let steps = 1; steps < T.mendSteps && this.charge(budget); steps++) {
      if (sample.wrongTotal === 0) {
        const verdict = this.referee?.judge() ?? 'right';
        if (verdict !== 'wrong') return verdict === 'right';
      }
      this.repair();
      if (steps % T.check === 0) this.referee?.findWrongRows();
      if (steps % T.mendSwap > 0 || sample.wrongTotal === 0) continue;
      if (graph.lutCount < most) this.insertOne();
      else this.removeOne();
    }
    return false;
  }

  private charge(budget: Budget): boolean {
    const work = T.unit * this.sample.blocksDone;
    this.sample.blocksDone = 0;
    return budget.spend(work);
  }

  private record(): void {
    this.best = this.graph.toNetlist();
    this.bestCount = this.graph.lutCount;
    this.sample.blocksDone += 40 * this.bestCount;
  }

  private restore(): void {
    this.graph.load(this.best);
    this.sample.changes.fill(++this.sample.clock);
    this.sample.simulate();
    this.sample.resetWeights();
    this.referee?.trust();
    this.sample.blocksDone += 40 * this.graph.lutCount;
  }

  private improve(lut: Signal): void {
    this.mover.improve(lut);
    bypassIfTrivial(this.sample, lut);
  }

  private repair(): void {
    const { graph, sample, random } = this;
    if (graph.lutCount > 0 && !random.chance(T.focus)) return this.improve(graph.luts[random.below(graph.lutCount)]);
    const lut = this.culprit();
    sample.blocksDone += 10;
    if (lut === NONE) return;
    const before = sample.wrongTotal;
    this.improve(lut);
    if (sample.wrongTotal >= before && random.chance(T.bump)) {
      sample.raiseWeight(this.wrongRow);
      if (++this.raised > T.decay * 200) {
        this.raised = 0;
        sample.decayWeights();
      }
    }
  }

  /** A LUT on a path that carries a wrong value to an output. */
  private culprit(): Signal {
    const { graph, sample, random } = this;
    let output = 0;
    for (let skip = random.below(sample.wrongTotal); skip >= sample.wrongCounts[output]; output++) {
      skip -= sample.wrongCounts[output];
    }
    const row = (this.wrongRow = sample.wrongRowFrom(output, random.below(sample.size >> 2), random.below(32)));
    let culprit = NONE;
    let seen = 0;
    for (let lut = graph.drivers[output]; graph.isLut(lut);) {
      if (random.below(++seen) === 0) culprit = lut;
      let entry = 0;
      const count = graph.pinCounts[lut];
      for (let pin = 0; pin < count; pin++)
        entry |= sample.bit(sample.value(graph.fanins[PINS * lut + pin]), row) << pin;
      const table = 4 * graph.tableWord(lut);
      let next = NONE;
      for (let pin = 0, sensitive = 0; pin < count; pin++) {
        const fanin = graph.fanins[PINS * lut + pin];
        if (fanin < graph.inputCount || sample.bit(table, entry) === sample.bit(table, entry ^ (1 << pin))) continue;
        if (random.below(++sensitive) === 0) next = fanin;
      }
      lut = next;
    }
    return culprit;
  }

  private insertOne(): void {
    for (let tries = 0; tries < T.inserts && this.sample.wrongTotal > 0; tries++) {
      const near = this.culprit();
      const lut = near === NONE ? NONE : insertNear(this.sample, near, this.lutSize, this.random);
      if (lut === NONE) continue;
      const count = this.graph.lutCount;
      this.mover.improve(lut);
      this.improve(lut);
      if (this.graph.lutCount >= count) return;
    }
  }

  /** Takes out the LUT, among a few, that the others can best do without. */
  private removeOne(): void {
    const { graph, random, mover } = this;
    let victim = NONE;
    let least = Infinity;
    for (let draw = 0, tried = 0; draw < 8 * T.victims && tried < T.victims && least > 0; draw++) {
      const lut = graph.luts[random.below(graph.lutCount)];
      if (!graph.isLut(lut) || graph.firstOutput[lut] !== NONE || graph.fanoutCounts[lut] > 1 + draw / 4) continue;
      tried++;
      let loss = 0;
      for (let edge = graph.firstEdge[lut]; edge !== NONE && loss < least; edge = graph.nextEdge[edge]) {
        loss += mover.dropFanin(edge >> 3, lut, false);
      }
      if (loss < least) [victim, least] = [lut, loss];
    }
    this.sample.blocksDone += 50;
    if (victim === NONE) return;
    for (let left = 2 * graph.fanoutCounts[victim]; left > 0 && graph.firstEdge[victim] !== NONE; left--) {
      const fanout = graph.firstEdge[victim] >> 3;
      mover.dropFanin(fanout, victim, true);
      bypassIfTrivial(this.sample, fanout);
    }
  }
}
