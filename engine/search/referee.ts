import type { Specification } from '../network/circuit.ts';
import { range } from '../support/arrays.ts';
import type { Random } from '../support/random.ts';
import { PINS } from './lut-graph.ts';
import { Miter } from './miter.ts';
import { type Rows, rowsAt } from './rows.ts';
import type { Sample } from './sample.ts';
import { BLOCK_BYTES, BLOCK_ROWS, GraphVectors } from './vectors.ts';

const SEED_ROWS = 256;
const ROWS_PER_CHECK = 16;
const BLOCK_WORDS = BLOCK_ROWS / 32;

export type Verdict = 'right' | 'wrong' | 'unknown';

/** Checks the graph on all the rows that matter, when they are too many for the sample. Wrong ones join the sample. */
export class Referee {
  protected readonly sample: Sample;
  protected readonly pool: GraphVectors;
  protected readonly random: Random;
  private readonly stale: Uint8Array;
  private seenAt = -1;
  private nextRow: number;

  constructor(sample: Sample, rows: Rows, random: Random) {
    this.sample = sample;
    this.random = random;
    this.pool = new GraphVectors(sample.space, sample.graph, rows.count);
    this.pool.setRows(rows);
    this.stale = new Uint8Array(sample.graph.capacity);
    for (let row = sample.rowCount; row < SEED_ROWS; row++) sample.copyRow(row, this.pool, random.below(rows.count));
    sample.admitRows(0, SEED_ROWS);
    this.nextRow = sample.rowCount < sample.mostRows ? sample.rowCount : random.below(sample.mostRows);
  }

  /** The graph has been loaded with a netlist that is right. */
  trust(): void {
    this.seenAt = -1;
  }

  judge(): Verdict {
    return this.findWrongRows() ? 'wrong' : 'right';
  }

  /** Simulates the pool, and says whether the graph is wrong on it. */
  findWrongRows(): boolean {
    const { sample, pool, random } = this;
    const { drivers } = sample.graph;
    this.simulate();
    const wrongOutputs = range(drivers.length).filter((output) => pool.countWrong(output, drivers[output]) > 0);
    if (wrongOutputs.length === 0) return false;
    const rows = new Set<number>();
    for (let draw = 0; draw < Math.max(ROWS_PER_CHECK, wrongOutputs.length); draw++) {
      rows.add(
        pool.wrongRowFrom(wrongOutputs[draw % wrongOutputs.length], random.below(pool.size >> 2), random.below(32)),
      );
    }
    for (const wrong of rows) {
      const row = this.nextRow++ % sample.mostRows;
      sample.copyRow(row, pool, wrong);
      sample.admitRows(row, row + 1);
    }
    sample.simulate();
    return true;
  }

  /** Redoes what changed since the last time. */
  private simulate(): void {
    const { sample, pool, stale } = this;
    const { graph } = sample;
    for (const lut of graph.sortedLuts()) {
      stale[lut] = Number(sample.changes[lut] > this.seenAt);
      for (let pin = 0; pin < graph.pinCounts[lut]; pin++) stale[lut] |= stale[graph.fanins[PINS * lut + pin]];
      if (!stale[lut]) continue;
      pool.evaluate(lut, pool.value(lut));
      sample.blocksDone += pool.size >> 4;
    }
    this.seenAt = sample.clock;
    sample.blocksDone += graph.drivers.length * (pool.size >> 6) + 4 * graph.lutCount;
  }
}

/**
 * The referee for logic with too many inputs to list its rows. SAT has the last word, and each counterexample joins
 * the pool with a block of its neighbours, which tend to catch the next mistakes.
 */
export class SatReferee extends Referee {
  private readonly specification: Specification;
  private readonly miter: Miter;
  private nextBlock = 0;

  constructor(sample: Sample, specification: Specification, rows: Rows, random: Random) {
    super(sample, rows, random);
    this.specification = specification;
    this.miter = new Miter(sample, specification);
  }

  override trust(): void {
    super.trust();
    this.miter.trust();
  }

  override judge(): Verdict {
    if (this.findWrongRows()) return 'wrong';
    const { miter, sample } = this;
    const result = miter.findDifference(this.random.below(sample.rowCount));
    sample.blocksDone += miter.solver.steps;
    miter.solver.steps = 0;
    if (result === 'unknown') return 'unknown';
    if (result === 'unsatisfiable') {
      miter.trust();
      return 'right';
    }
    this.addCounterexample();
    if (!this.findWrongRows()) throw new Error('a counterexample does not show in simulation');
    return 'wrong';
  }

  private addCounterexample(): void {
    const { sample, pool, random } = this;
    const { inputCount } = sample.graph;
    const bits = new Int32Array(inputCount * BLOCK_WORDS);
    for (let input = 0; input < inputCount; input++) {
      bits.fill(-this.miter.inputValue(input), input * BLOCK_WORDS, (input + 1) * BLOCK_WORDS);
    }
    const first = random.below(inputCount);
    for (let row = 1; row < BLOCK_ROWS; row++) {
      bits[((first + row) % inputCount) * BLOCK_WORDS + (row >> 5)] ^= 1 << row;
      if (row > inputCount) bits[random.below(inputCount) * BLOCK_WORDS + (row >> 5)] ^= 1 << row;
    }
    const offset = (this.nextBlock++ * BLOCK_BYTES) % pool.size;
    pool.setRows(rowsAt(this.specification, { words: BLOCK_WORDS, bits }), offset);
    for (const lut of sample.graph.sortedLuts()) pool.evaluate(lut, pool.value(lut), offset, BLOCK_BYTES);
    sample.blocksDone += this.specification.aig.nodeCount + 4 * sample.graph.lutCount;
  }
}
