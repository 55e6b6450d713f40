import { tidyLuts } from '../network/lut-builder.ts';
import { LutNetwork, NONE, PINS, TABLE_WORDS, type Timing } from '../network/lut-network.ts';
import type { Netlist, Signal } from '../network/netlist.ts';
import type { LogicPatch } from '../network/patch.ts';
import type { Vectors } from '../network/simulate.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { ChangeLog } from './change-log.ts';
import { bypassIfTrivial, insertNear, withRegisteredLuts } from './edits.ts';
import { Resubstituter } from './resubstitute.ts';
import type { CareSet } from './rows.ts';
import { Sample } from './sample.ts';
import { SatValidator, Validator, type Validity } from './validator.ts';
import { BLOCK_ROWS } from './vectors.ts';
import { clearedWorkspace } from './workspace.ts';

export interface SearchProblem {
  /** A netlist that is right, and meets the timing. */
  netlist: Netlist;
  careSet: CareSet;
  timing: Timing;
  lutSize: number;
  /** How many more LUTs than the netlist has the search may use for a while. */
  spareLuts?: number;
  /** An earlier search's `sampledRows`, which spare this one the same mistakes. */
  hardRows?: Vectors;
}

/** Up to so many rows are all simulated at every move. Of more, the sample holds the latest that went wrong. */
const MOST_WHOLE_ROWS = 2048;
const SAMPLE_ROWS = 4096;
/** Where the rows cannot be listed, so many are simulated before SAT is asked. */
const POOL_ROWS = 16_384;
/** A network with more signals than this gets fewer rows, so that its vectors fit in memory. */
const MOST_SIGNALS_AT_FULL_ROWS = 16_384;
const RANDOM_FILL = 0.1;
const VICTIMS_TRIED = 8;
const SPARE_LUTS = 16;
const WORK_PER_BLOCK = 1.4;
const WORK_PER_LOADED_LUT = 1000;
const WORK_PER_STEP = 30;
const INSERTION_TRIES = 10;

/** A network under repair: it may be wrong on some rows for a while, and can always return to its last right state. */
export class Repairer {
  readonly network: LutNetwork;
  /** The last state that was saved as right. */
  readonly saved: LutNetwork;
  readonly sample: Sample;
  readonly mover: Resubstituter;
  readonly random: Random;
  private readonly validator: Validator | undefined;
  /** Only where SAT validates. Rows that can be listed here are few enough for the checker too. */
  private readonly log: ChangeLog | undefined;
  private readonly problem: SearchProblem;
  private rollbacks = 0;

  constructor(problem: SearchProblem, budget: Budget, random: Random) {
    const { careSet, timing, lutSize, spareLuts = 0, hardRows } = problem;
    const netlist = withRegisteredLuts(problem.netlist, timing);
    const space = clearedWorkspace();
    this.problem = problem;
    this.random = random;
    this.network = new LutNetwork(netlist, timing, spareLuts + SPARE_LUTS);
    this.saved = new LutNetwork(netlist, timing, spareLuts + SPARE_LUTS);
    const { listed } = careSet;
    const share = Math.min(1, MOST_SIGNALS_AT_FULL_ROWS / this.network.capacity);
    const affordable = (rows: number): number => BLOCK_ROWS * Math.ceil((share * rows) / BLOCK_ROWS);
    const isWhole = listed !== undefined && listed.count <= affordable(MOST_WHOLE_ROWS);
    const sample = (this.sample = new Sample(space, this.network, isWhole ? listed.count : affordable(SAMPLE_ROWS)));
    this.mover = new Resubstituter(sample, lutSize, isWhole ? RANDOM_FILL : 0, random);
    if (isWhole) sample.load(listed);
    else {
      const fits = hardRows && 32 * hardRows.words <= sample.mostRows;
      sample.load(fits ? careSet.at(hardRows) : careSet.randomRows(BLOCK_ROWS, random));
      this.validator =
        listed && share === 1
          ? new Validator(sample, this.saved, listed, random)
          : new SatValidator(sample, this.saved, careSet, careSet.randomRows(affordable(POOL_ROWS), random), random);
    }
    if (this.validator instanceof SatValidator) this.log = new ChangeLog(this.saved);
    if (netlist !== problem.netlist) this.log?.patches.push({ netlist });
    budget.spend(WORK_PER_LOADED_LUT * netlist.cells.length);
  }

  /** The inputs of the sample's rows, where it does not hold them all. */
  get sampledRows(): Vectors | undefined {
    return this.validator && this.sample.inputVectors();
  }

  /** Counts the work done since the last call, and says whether to go on. */
  charge(budget: Budget): boolean {
    const work = WORK_PER_STEP + WORK_PER_BLOCK * this.sample.blocksDone;
    this.sample.blocksDone = 0;
    return budget.spend(work);
  }

  validate(): Validity {
    return this.sample.wrongTotal > 0 ? 'wrong' : (this.validator?.validate() ?? 'right');
  }

  /** Call only when `validate` has just said `right`. */
  save(): void {
    const isChanged = this.log !== undefined && this.network.rewrittenLuts().length > 0;
    const differing = this.validator?.accept() ?? [];
    this.saved.copyEdits(this.network);
    if (isChanged) this.log?.note(differing);
    this.saved.forgetEdits();
    this.network.forgetEdits();
  }

  /** Goes back to the saved state. */
  restore(): void {
    const { network, sample } = this;
    this.rollbacks++;
    network.copyEdits(this.saved);
    network.propagate(network.rewrittenLuts(), (lut) => sample.simulateLut(lut));
    network.forgetEdits();
    sample.wrongCounts.fill(0);
    sample.wrongTotal = 0;
  }

  /** Reports the search's statistics and its patches, and gives the saved netlist, cleaned up. */
  finish(count: (statistic: string, amount: number) => void, patches: LogicPatch[]): Netlist {
    count('moves', this.mover.moves);
    count('rollbacks', this.rollbacks);
    for (const [name, amount] of Object.entries(this.validator?.statistics ?? {})) count(name, amount);
    const { idleInputs } = this.problem.careSet;
    if (!this.log) return tidyLuts(this.saved.toNetlist(), idleInputs);
    const last = this.log.finish(idleInputs);
    for (const patch of [...this.log.patches, last]) patches.push(patch);
    return last.netlist;
  }

  /** One move on any LUT. */
  wander(): void {
    if (this.network.lutCount > 0) this.improve(this.pickLut());
  }

  /** One move on a LUT that takes part in a wrong value. */
  repair(): void {
    const culprit = this.culprit();
    if (culprit === NONE) this.wander();
    else this.improve(culprit);
  }

  /** Adds a LUT where the network is wrong, if one helps there. */
  insertLut(): void {
    const { network, sample } = this;
    for (let tries = 0; tries < INSERTION_TRIES && sample.wrongTotal > 0; tries++) {
      const near = this.culprit();
      const lut = near === NONE ? NONE : insertNear(sample, near, this.problem.lutSize, this.random);
      if (lut === NONE) continue;
      const count = network.lutCount;
      this.mover.improve(lut);
      this.improve(lut);
      if (network.lutCount >= count) return;
    }
  }

  /** Takes out the LUT, among a few, that the others can best do without. */
  removeLut(): void {
    const { network, mover } = this;
    if (network.lutCount === 0 || this.shareDriver()) return;
    let victim = NONE;
    let least = Infinity;
    for (let draw = 0, tried = 0; draw < 8 * VICTIMS_TRIED && tried < VICTIMS_TRIED && least > 0; draw++) {
      const lut = this.pickLut();
      if (network.firstOutput[lut] !== NONE || network.fanoutCounts[lut] > 1 + draw / 4) continue;
      tried++;
      let loss = 0;
      for (let edge = network.firstEdge[lut]; edge !== NONE && loss < least; edge = network.nextEdge[edge]) {
        loss += mover.lossWithout(edge >> 3, lut, least - loss);
      }
      if (loss < least) [victim, least] = [lut, loss];
    }
    if (victim === NONE) return;
    for (let left = 2 * network.fanoutCounts[victim]; left > 0 && network.firstEdge[victim] !== NONE; left--) {
      this.dropFanin(network.firstEdge[victim]);
    }
  }

  /** Makes the LUT at an edge do without that fan-in, whatever goes wrong. */
  dropFanin(edge: number): void {
    this.mover.dropFanin(edge >> 3, this.network.fanins[edge]);
    bypassIfTrivial(this.sample, edge >> 3);
  }

  private pickLut(): Signal {
    return this.network.luts[this.random.below(this.network.lutCount)];
  }

  private improve(lut: Signal): void {
    this.mover.improve(lut);
    bypassIfTrivial(this.sample, lut);
  }

  /** Lets one LUT drive two outputs whose care sets never make them differ. */
  private shareDriver(): boolean {
    const { network, sample, random } = this;
    const output = random.below(network.drivers.length);
    const other = random.below(network.drivers.length);
    const old = network.drivers[output];
    const driver = network.drivers[other];
    if (network.isRegistered(old) || network.isRegistered(driver)) return false;
    if (old === driver || !network.isLut(old) || network.fanoutCounts[old] > 0) return false;
    if (network.levels[driver] > network.timing.required[output] || !sample.areCompatible(output, other)) return false;
    network.drive(output, driver);
    network.freeIfUnused(old);
    sample.recount(output);
    return true;
  }

  /** A LUT on a path that carries a wrong value to an output. */
  private culprit(): Signal {
    const { network, sample, random } = this;
    let output = 0;
    for (let skip = random.below(sample.wrongTotal); skip >= sample.wrongCounts[output]; output++) {
      skip -= sample.wrongCounts[output];
    }
    const row = sample.wrongRow(output, random);
    let culprit = NONE;
    for (let lut = network.drivers[output], seen = 0; network.isLut(lut); lut = this.decidingFanin(lut, row)) {
      if (random.below(++seen) === 0) culprit = lut;
    }
    return culprit;
  }

  /** One of the LUTs that feed a LUT and whose flip would flip it on a row, or NONE. */
  private decidingFanin(lut: Signal, row: number): Signal {
    const { network, sample, random } = this;
    const count = network.pinCounts[lut];
    const valueAt = (entry: number): number => (network.tables[TABLE_WORDS * lut + (entry >> 5)] >>> entry) & 1;
    let entry = 0;
    for (let pin = 0; pin < count; pin++)
      entry |= sample.bit(sample.values[network.fanins[PINS * lut + pin]], row) << pin;
    let deciding = NONE;
    for (let pin = 0, seen = 0; pin < count; pin++) {
      const fanin = network.fanins[PINS * lut + pin];
      if (fanin < network.inputCount || valueAt(entry) === valueAt(entry ^ (1 << pin))) continue;
      if (random.below(++seen) === 0) deciding = fanin;
    }
    return deciding;
  }
}
