import type { LutNetwork } from '../network/lut-network.ts';
import type { Signal } from '../network/netlist.ts';
import type { Random } from '../support/random.ts';
import { type NetworkEdit, EditMiter } from './miter.ts';
import type { CareRows, CareSet } from './rows.ts';
import type { Sample } from './sample.ts';
import { BLOCK_BYTES, BLOCK_ROWS, NetworkVectors } from './vectors.ts';

/** The most wrong rows that join the sample at once: more would show the same mistake. When it is full, they replace the oldest. */
const ROWS_PER_CHECK = 3;
const BLOCK_WORDS = BLOCK_ROWS / 32;
/** How often SAT is asked about the changed LUTs' surroundings, before it is asked about their whole fan-out cone. */
const LOCAL_PROOFS = 3;

export type Validity = 'right' | 'wrong' | 'unknown';

/**
 * Checks an edited network against its saved version, where the rows are too many for the sample. It simulates the
 * change on a larger pool of rows, and adds some of those that go wrong to the sample.
 */
export class Validator {
  readonly statistics = { refuted: 0, satCalls: 0, undecided: 0 };
  protected readonly sample: Sample;
  /** The saved network's values. */
  protected readonly pool: NetworkVectors;
  protected readonly random: Random;
  /** What the last simulation found. */
  protected change: NetworkEdit = { differing: [], frontier: [] };
  /** The edited network's values: the pool's own vectors, but for the LUTs that differ. */
  private readonly trial: Int32Array;
  private readonly trialStore: number;
  private nextRow: number;

  constructor(sample: Sample, saved: LutNetwork, rows: CareRows, random: Random) {
    this.sample = sample;
    this.random = random;
    const pool = (this.pool = new NetworkVectors(sample.space, saved, rows.count));
    this.trialStore = sample.space.allocate(saved.capacity * pool.stride);
    this.trial = pool.values.slice();
    this.fillPool(rows, 0, pool.size);
    this.nextRow = sample.rowCount < sample.mostRows ? sample.rowCount : random.below(sample.mostRows);
  }

  validate(): Validity {
    return this.findWrongRows() ? 'wrong' : 'right';
  }

  /** Call when the network that was last found right becomes the saved one. Gives the LUTs that may have changed. */
  accept(): Signal[] {
    const { pool, trial } = this;
    for (const lut of this.change.differing)
      pool.space.bytes.copyWithin(pool.values[lut], trial[lut], trial[lut] + pool.size);
    return this.change.differing;
  }

  protected fillPool(rows: CareRows, offset: number, size: number): void {
    const { pool } = this;
    pool.setRows(rows, offset);
    for (const lut of pool.network.sortedLuts()) pool.evaluate(lut, pool.values, pool.values[lut], offset, size);
    this.sample.blocksDone += pool.network.signalCount * (4 + (size >> 4));
  }

  /** Says whether the network is wrong on the pool. */
  protected findWrongRows(): boolean {
    const { sample, pool, trial, random } = this;
    this.simulateChange();
    const actual = (output: number): number => trial[sample.network.drivers[output]];
    const wanted = (output: number): number => pool.values[pool.network.drivers[output]];
    const wrong: number[] = [];
    for (let output = 0; output < sample.wrongCounts.length; output++) {
      if (actual(output) === wanted(output)) continue;
      sample.blocksDone += pool.size >> 6;
      if (pool.countDifferences(actual(output), wanted(output), output) > 0) wrong.push(output);
    }
    if (wrong.length === 0) return false;
    this.statistics.refuted++;
    random.shuffle(wrong);
    const rows = new Set<number>();
    for (let draw = Math.min(ROWS_PER_CHECK, BLOCK_ROWS - (this.nextRow % BLOCK_ROWS)); draw-- > 0;) {
      const output = wrong[draw % wrong.length];
      rows.add(pool.findDifference(actual(output), wanted(output), output, random));
    }
    sample.copyRows(this.nextRow % sample.mostRows, pool, [...rows]);
    this.nextRow += rows.size;
    for (const output of wrong) sample.recount(output);
    return true;
  }

  /** Simulates the rewritten LUTs, and follows each difference for as far as it goes. */
  private simulateChange(): void {
    const { sample, pool, trial } = this;
    for (const lut of this.change.differing) trial[lut] = pool.values[lut];
    const { differing, frontier } = (this.change = { differing: [] as Signal[], frontier: [] as Signal[] });
    sample.network.propagate(sample.network.rewrittenLuts(), (lut) => {
      const values = this.trialStore + differing.length * pool.stride;
      sample.evaluate(lut, trial, values, 0, pool.size);
      const differs = !pool.network.isLut(lut) || pool.space.kernels.differs(values, pool.values[lut], pool.size) !== 0;
      if (differs) trial[lut] = values;
      (differs ? differing : frontier).push(lut);
      return differs;
    });
    sample.blocksDone += (differing.length + frontier.length) * (6 + (pool.size >> 5));
  }
}

/**
 * The validator for logic with too many inputs to list its rows. SAT has the last word, and each counterexample joins
 * the pool with a block of its neighbours, which tend to catch the next mistakes.
 */
export class SatValidator extends Validator {
  private readonly careSet: CareSet;
  private readonly miter: EditMiter;
  private nextBlock = 0;
  /** What SAT was last asked about. */
  private asked: NetworkEdit = this.change;

  constructor(sample: Sample, saved: LutNetwork, careSet: CareSet, rows: CareRows, random: Random) {
    super(sample, saved, rows, random);
    this.careSet = careSet;
    this.miter = new EditMiter(sample, saved, careSet.logic);
  }

  override validate(): Validity {
    const { miter, sample } = this;
    for (let proofs = 0; !this.findWrongRows(); proofs++) {
      if (proofs > LOCAL_PROOFS) throw new Error('a counterexample does not show in simulation');
      this.asked = proofs < LOCAL_PROOFS ? this.change : this.wholeCone();
      const result = miter.findDifference(this.asked, this.random.below(sample.rowCount));
      this.statistics.satCalls++;
      if (result === 'unknown') this.statistics.undecided++;
      if (result !== 'satisfiable') return result === 'unknown' ? 'unknown' : 'right';
      this.addCounterexample();
    }
    return 'wrong';
  }

  override accept(): Signal[] {
    super.accept();
    this.miter.forget(this.sample.network.rewrittenLuts());
    return this.asked.differing;
  }

  private wholeCone(): NetworkEdit {
    const { network } = this.sample;
    const differing: Signal[] = [];
    network.propagate(network.rewrittenLuts(), (lut) => differing.push(lut) > 0);
    return { differing, frontier: [] };
  }

  private addCounterexample(): void {
    const { sample, random, careSet } = this;
    const { inputCount } = sample.network;
    const bits = new Int32Array(inputCount * BLOCK_WORDS);
    for (let input = 0; input < inputCount; input++) {
      bits.fill(this.miter.inputValue(input) ? -1 : 0, input * BLOCK_WORDS, (input + 1) * BLOCK_WORDS);
    }
    const support = this.miter.encodedInputs();
    const first = random.below(support.length);
    for (let row = 1; row < BLOCK_ROWS && support.length > 0; row++) {
      bits[support[(first + row) % support.length] * BLOCK_WORDS + (row >> 5)] ^= 1 << row;
      if (row > support.length) bits[random.pick(support) * BLOCK_WORDS + (row >> 5)] ^= 1 << row;
    }
    const offset = (this.nextBlock++ * BLOCK_BYTES) % this.pool.size;
    this.fillPool(careSet.at({ words: BLOCK_WORDS, bits }), offset, BLOCK_BYTES);
    sample.blocksDone += careSet.logic.aig.nodeCount;
  }
}
