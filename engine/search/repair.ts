import type { Specification } from '../network/circuit.ts';
import { tidyLuts } from '../network/lut-builder.ts';
import type { Netlist, Signal } from '../network/netlist.ts';
import type { Vectors } from '../network/simulate.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { bypassIfTrivial, insertNear } from './edits.ts';
import { LutGraph, NONE, PINS, type Timing } from './lut-graph.ts';
import { Referee, SatReferee, type Verdict } from './referee.ts';
import { Resubstituter } from './resubstitute.ts';
import { randomRows, type Rows, rowsAt } from './rows.ts';
import { Sample } from './sample.ts';
import type { Workspace } from './workspace.ts';

export interface WalkProblem {
  specification: Specification;
  /** Every row that the specification cares about, where they can be listed. */
  rows: Rows | undefined;
  timing: Timing;
  lutSize: number;
  /** An earlier walk's `sampledRows`, which spare this one the same mistakes. */
  hardRows?: Vectors;
}

/** Up to so many rows are all simulated at every move. Of more, the sample holds the latest that went wrong. */
const MOST_WHOLE_ROWS = 2048;
const SAMPLE_ROWS = 4096;
/** Where the rows cannot be listed, so many are simulated before SAT is asked. */
const POOL_ROWS = 16_384;
const REPAIRS_PER_CHECK = 400;
/** The share of repairs that go to a LUT on a wrong path. The others loosen the rest of the netlist. */
const FOCUS = 0.9;
const RANDOM_FILL = 0.1;
const VICTIMS_TRIED = 8;
const SPARE_LUTS = 16;
const WORK_PER_BLOCK = 2;
const WORK_PER_COPIED_LUT = 80;
const WORK_PER_STEP = 30;
const INSERTION_TRIES = 10;

/** A netlist under repair: it may be wrong on some rows for a while, and can always return to its last right state. */
export class Repairer {
  /** The last netlist that was saved as right. */
  saved: Netlist;
  readonly graph: LutGraph;
  readonly sample: Sample;
  readonly mover: Resubstituter;
  readonly random: Random;
  private readonly referee: Referee | undefined;
  private readonly lutSize: number;
  private readonly idleInputs: number[] | undefined;
  private repairs = 0;

  constructor(
    space: Workspace,
    netlist: Netlist,
    { specification, rows, timing, lutSize, hardRows }: WalkProblem,
    random: Random,
  ) {
    space.clear();
    this.random = random;
    this.lutSize = lutSize;
    this.idleInputs = rows?.idle;
    this.graph = new LutGraph(space, timing, 2 * netlist.cells.length + SPARE_LUTS);
    const isWhole = rows !== undefined && rows.count <= MOST_WHOLE_ROWS;
    this.sample = new Sample(space, this.graph, isWhole ? rows.count : SAMPLE_ROWS);
    this.mover = new Resubstituter(this.sample, lutSize, isWhole ? RANDOM_FILL : 0, random);
    const first = isWhole ? rows : hardRows && rowsAt(specification, hardRows);
    if (first) {
      this.sample.setRows(first);
      this.sample.admitRows(0, first.count);
    }
    if (!rows)
      this.referee = new SatReferee(this.sample, specification, randomRows(specification, POOL_ROWS, random), random);
    else if (!isWhole) this.referee = new Referee(this.sample, rows, random);
    this.saved = netlist;
    this.restore();
  }

  /** The inputs of the sample's rows, where it does not hold them all. */
  get sampledRows(): Vectors | undefined {
    return this.referee && this.sample.inputVectors();
  }

  /** Counts the work done since the last call, and says whether to go on. */
  charge(budget: Budget): boolean {
    const work = WORK_PER_STEP + WORK_PER_BLOCK * this.sample.blocksDone;
    this.sample.blocksDone = 0;
    return budget.spend(work);
  }

  judge(): Verdict {
    return this.sample.wrongTotal > 0 ? 'wrong' : (this.referee?.judge() ?? 'right');
  }

  /** Call only on the verdict `right`. */
  save(): void {
    this.saved = this.graph.toNetlist();
    this.sample.blocksDone += WORK_PER_COPIED_LUT * this.graph.lutCount;
  }

  /** The saved netlist, cleaned up. */
  result(): Netlist {
    return tidyLuts(this.saved, this.idleInputs);
  }

  restore(): void {
    this.graph.load(this.saved);
    this.sample.changes.fill(++this.sample.clock);
    this.sample.simulate();
    this.referee?.trust();
    this.sample.blocksDone += WORK_PER_COPIED_LUT * this.graph.lutCount;
  }

  /** One move on any LUT. */
  wander(): void {
    const { graph, random } = this;
    if (graph.lutCount > 0) this.improve(graph.luts[random.below(graph.lutCount)]);
  }

  /** One move, most often on a LUT that takes part in a wrong value. */
  repair(): void {
    const culprit = this.random.chance(FOCUS) ? this.culprit() : NONE;
    if (culprit === NONE) this.wander();
    else this.improve(culprit);
    if (++this.repairs % REPAIRS_PER_CHECK === 0) this.referee?.findWrongRows();
  }

  /** Adds a LUT where the graph is wrong, if one helps there. */
  insertLut(): void {
    const { graph, sample } = this;
    for (let tries = 0; tries < INSERTION_TRIES && sample.wrongTotal > 0; tries++) {
      const near = this.culprit();
      const lut = near === NONE ? NONE : insertNear(sample, near, this.lutSize, this.random);
      if (lut === NONE) continue;
      const count = graph.lutCount;
      this.mover.improve(lut);
      this.improve(lut);
      if (graph.lutCount >= count) return;
    }
  }

  /** Takes out the LUT, among a few, that the others can best do without. */
  removeLut(): void {
    const { graph, random, mover } = this;
    if (graph.lutCount === 0 || this.shareDriver()) return;
    let victim = NONE;
    let least = Infinity;
    for (let draw = 0, tried = 0; draw < 8 * VICTIMS_TRIED && tried < VICTIMS_TRIED && least > 0; draw++) {
      const lut = graph.luts[random.below(graph.lutCount)];
      if (graph.firstOutput[lut] !== NONE || graph.fanoutCounts[lut] > 1 + draw / 4) continue;
      tried++;
      let loss = 0;
      for (let edge = graph.firstEdge[lut]; edge !== NONE && loss < least; edge = graph.nextEdge[edge]) {
        loss += mover.dropFanin(edge >> 3, lut, false);
      }
      if (loss < least) [victim, least] = [lut, loss];
    }
    if (victim === NONE) return;
    for (let left = 2 * graph.fanoutCounts[victim]; left > 0 && graph.firstEdge[victim] !== NONE; left--) {
      this.dropFanin(graph.firstEdge[victim]);
    }
  }

  /** Makes the LUT at an edge do without that fan-in, whatever goes wrong. */
  dropFanin(edge: number): void {
    this.mover.dropFanin(edge >> 3, this.graph.fanins[edge], true);
    bypassIfTrivial(this.sample, edge >> 3);
  }

  private improve(lut: Signal): void {
    this.mover.improve(lut);
    bypassIfTrivial(this.sample, lut);
  }

  /** Lets one LUT drive two outputs whose care sets never make them differ. */
  private shareDriver(): boolean {
    const { graph, sample, random } = this;
    const output = random.below(graph.drivers.length);
    const other = random.below(graph.drivers.length);
    const old = graph.drivers[output];
    const driver = graph.drivers[other];
    if (old === driver || !graph.isLut(old) || graph.fanoutCounts[old] > 0) return false;
    if (graph.levels[driver] > graph.timing.required[output] || !sample.areCompatible(output, other)) return false;
    graph.drive(output, driver);
    graph.freeIfUnused(old);
    sample.recount(output);
    return true;
  }

  /** A LUT on a path that carries a wrong value to an output. */
  private culprit(): Signal {
    const { graph, sample, random } = this;
    let output = 0;
    for (let skip = random.below(sample.wrongTotal); skip >= sample.wrongCounts[output]; output++) {
      skip -= sample.wrongCounts[output];
    }
    const row = sample.wrongRowFrom(output, random.below(sample.size >> 2), random.below(32));
    let culprit = NONE;
    for (let lut = graph.drivers[output], seen = 0; graph.isLut(lut); lut = this.decidingFanin(lut, row)) {
      if (random.below(++seen) === 0) culprit = lut;
    }
    return culprit;
  }

  /** One of the LUTs that feed a LUT and whose flip would flip it on a row, or NONE. */
  private decidingFanin(lut: Signal, row: number): Signal {
    const { graph, sample, random } = this;
    const count = graph.pinCounts[lut];
    const table = 4 * graph.tableWord(lut);
    let entry = 0;
    for (let pin = 0; pin < count; pin++) entry |= sample.bit(sample.value(graph.fanins[PINS * lut + pin]), row) << pin;
    let deciding = NONE;
    for (let pin = 0, seen = 0; pin < count; pin++) {
      const fanin = graph.fanins[PINS * lut + pin];
      if (fanin < graph.inputCount || sample.bit(table, entry) === sample.bit(table, entry ^ (1 << pin))) continue;
      if (random.below(++seen) === 0) deciding = fanin;
    }
    return deciding;
  }
}
