import { wordCount } from '../logic/bits.ts';
import { acrossPin } from '../logic/table-words.ts';
import type { Signal } from '../network/netlist.ts';
import type { Random } from '../support/random.ts';
import { type LutNetwork, NONE, PINS, TABLE_WORDS } from '../network/lut-network.ts';
import type { Sample } from './sample.ts';
import { BLOCK_BYTES, BLOCK_ROWS, TABLE_BYTES } from './vectors.ts';
import type { Workspace } from './workspace.ts';

/** Scratch for each block of rows, as `assembly/classes.ts` lays it out. */
const MINTERM_BYTES = 784;
/** A move tries to do without so many of a LUT's fan-ins, one at a time, and by these chances without others too. */
const PINS_TRIED = 4;
const DROP_TWO_OR_MORE = 0.3;
const DROP_THREE = 0.05;
/** Under pressure, where no row may go wrong: the chance of looking for several new fan-ins, which takes far longer than looking for one. */
const ADD_SEVERAL = 0.3;
/** Where no other fan-ins will do, the chance that the LUT gets a new table over those that it has. */
const REFILL = 0.25;
const DIVISOR_DRAWS = 3;
const HIDDEN = 255;
const NO_COST = 0x3fffffff;

/**
 * The local search's one move: gives a LUT the fan-ins and the table that best meet what the outputs demand of it. With no
 * wrong rows this is plain resubstitution under don't cares; with some, it also mends as many as it can.
 */
export class Resubstituter {
  moves = 0;
  /** The inverse temperature of `acceptsPins`. At 0, every move is kept that does no worse. */
  pressure = 0;
  private readonly space: Workspace;
  private readonly network: LutNetwork;
  private readonly sample: Sample;
  private readonly lutSize: number;
  /** The chance that a table's free entries are filled at random. */
  private readonly randomFill: number;
  private readonly random: Random;
  private readonly trialTables: number;
  private readonly minterms: number;
  private readonly divisors: number;
  /** Addresses of the network's levels, and of a byte for each signal that bars it as a divisor. */
  private readonly levels: number;
  private readonly hidden: number;
  /** The LUT in a flip-flop's cell is never a divisor. */
  private readonly alwaysHidden: Uint8Array;
  private readonly trial = new Int32Array(PINS);
  private trialCount = 0;
  private readonly chosen = new Int32Array(PINS);
  private chosenCount = 0;
  private chosenCost = 0;
  /** The chosen table, then which of its entries are fixed. */
  private readonly chosenTables = new Int32Array(2 * TABLE_WORDS);
  private lut: Signal = NONE;
  private latest = 0;

  constructor(sample: Sample, lutSize: number, randomFill: number, random: Random) {
    this.space = sample.space;
    this.network = sample.network;
    this.sample = sample;
    this.lutSize = lutSize;
    this.randomFill = randomFill;
    this.random = random;
    this.trialTables = this.space.allocate(2 * TABLE_BYTES);
    this.minterms = this.space.allocate((sample.mostRows / BLOCK_ROWS) * MINTERM_BYTES);
    this.divisors = this.space.allocate(4 * this.network.capacity);
    this.levels = this.space.adopt(
      new Int32Array(this.network.levels.slice().buffer),
      ({ buffer, byteOffset, length }) => {
        this.network.levels = new Float32Array(buffer, byteOffset, length);
      },
    );
    this.hidden = this.space.allocate(this.network.capacity);
    this.alwaysHidden = new Uint8Array(this.network.capacity);
    for (const driver of this.network.drivers) {
      if (this.network.isLut(driver) && this.network.isRegistered(driver)) this.alwaysHidden[driver] = HIDDEN;
      this.setHidden(driver, 0);
    }
  }

  /** Tries other fan-ins for a LUT, and keeps any that do no worse. */
  improve(lut: Signal): void {
    const { network, random } = this;
    const cost = this.begin(lut);
    this.chosenCost = cost + 1;
    const count = network.pinCounts[lut];
    const first = random.below(count);
    if (cost > 0 && count < this.lutSize && random.chance(0.5)) this.attempt(NONE, 0);
    for (let tried = 0; tried < Math.min(count, PINS_TRIED) && this.chosenCost > 0; tried++) {
      const extra = random.fraction();
      this.attempt(
        network.fanins[PINS * lut + ((first + tried) % count)],
        extra < DROP_THREE ? 2 : extra < DROP_TWO_OR_MORE ? 1 : 0,
      );
    }
    if (this.chosenCost > cost || (this.chosenCost === cost && !this.acceptsPins())) {
      if (!random.chance(REFILL)) return this.end(false);
      this.chosenCost = NO_COST;
      this.keepPins(NONE);
      this.consider(this.part());
    }
    this.end(true);
  }

  /** Makes a LUT do without a fan-in, whatever goes wrong. */
  dropFanin(lut: Signal, fanin: Signal): void {
    this.begin(lut);
    this.tryWithout(fanin);
    this.end(true);
  }

  /** The weight of rows that would go wrong if it did, up to `most`. */
  lossWithout(lut: Signal, fanin: Signal, most: number): number {
    const cost = this.begin(lut);
    this.chosenCost = Math.min(NO_COST, cost + most);
    this.tryWithout(fanin);
    this.end(false);
    return this.chosenCost - cost;
  }

  private tryWithout(fanin: Signal): void {
    this.attempt(fanin, 0);
    if (this.chosenCost > 0) this.attempt(fanin, 1);
  }

  private begin(lut: Signal): number {
    const { network } = this;
    this.moves++;
    this.lut = lut;
    this.latest = network.traceCone(lut);
    this.chosenCost = NO_COST;
    for (let index = 0; index < network.coneSize; index++) this.setHidden(network.cone[index], HIDDEN);
    return this.sample.demandOn();
  }

  private end(apply: boolean): void {
    const { network, lut } = this;
    for (let index = 0; index < network.coneSize; index++) this.setHidden(network.cone[index], 0);
    if (!apply) return this.sample.forgetFlip();
    this.writeTable();
    network.setPins(lut, this.chosen, this.chosenCount);
    network.updateConeLevels();
    this.sample.commitFlip();
  }

  /** Drops one fan-in and `extra` others, then adds the best divisors one by one. */
  private attempt(dropped: Signal, extra: number): void {
    const { trial, random } = this;
    this.keepPins(dropped);
    for (; extra > 0 && this.trialCount > 0; extra--) trial[random.below(this.trialCount)] = trial[--this.trialCount];
    if (dropped !== NONE) this.setHidden(dropped, HIDDEN);
    let cost = this.part();
    this.consider(cost);
    const addsOne = this.pressure > 0 && this.chosenCost === 1 && !random.chance(ADD_SEVERAL);
    const mostPins = addsOne ? Math.min(this.lutSize, this.trialCount + 1) : this.lutSize;
    while (cost > 0 && this.trialCount < mostPins) {
      const divisor = this.bestDivisor(mostPins);
      if (divisor === NONE) break;
      trial[this.trialCount++] = divisor;
      cost = this.part();
      this.consider(cost);
    }
    if (dropped !== NONE) this.setHidden(dropped, 0);
  }

  private setHidden(signal: Signal, byte: number): void {
    this.space.bytes[this.hidden + signal] = byte | this.alwaysHidden[signal];
  }

  private keepPins(except: Signal): void {
    const { network, lut } = this;
    this.trialCount = 0;
    for (let edge = PINS * lut, end = edge + network.pinCounts[lut]; edge < end; edge++) {
      if (network.fanins[edge] !== except) this.trial[this.trialCount++] = network.fanins[edge];
    }
  }

  private part(): number {
    const { sample, space, trialCount } = this;
    const blocks = sample.size / BLOCK_BYTES;
    for (let pin = 0; pin < trialCount; pin++) space.words[(sample.pins >> 2) + pin] = sample.values[this.trial[pin]];
    sample.blocksDone += ((4 + blocks) * (16 + (1 << trialCount))) >> 3;
    const start = BLOCK_BYTES * this.random.below(blocks);
    const { demand, pins, size } = sample;
    const { trialTables, minterms, chosenCost } = this;
    return space.kernels.partRows(trialTables, trialCount, pins, demand, minterms, start, size, chosenCost - 1);
  }

  private consider(cost: number): void {
    if (cost >= this.chosenCost) return;
    this.chosenCost = cost;
    this.chosenCount = this.trialCount;
    for (let pin = 0; pin < this.trialCount; pin++) this.chosen[pin] = this.trial[pin];
    for (let word = 0; word < 2 * TABLE_WORDS; word++)
      this.chosenTables[word] = this.space.words[(this.trialTables >> 2) + word];
  }

  /** Among equally good divisors, prefers those that stay in any case, so that little-used LUTs fall out of use. */
  private bestDivisor(mostPins: number): Signal {
    const { network, sample, space, random, trial } = this;
    const blocks = (network.signalCount + 15) >> 4;
    const byPairs = mostPins - this.trialCount > 1 ? 1 : 0;
    sample.blocksDone += 8 * blocks;
    for (let pin = 0; pin < this.trialCount; pin++) this.setHidden(trial[pin], HIDDEN);
    const { columns, columnBlockBytes } = sample;
    const found = space.kernels.findDivisors(
      this.divisors,
      columns,
      columnBlockBytes,
      blocks,
      this.levels,
      this.hidden,
      this.latest - 1,
      byPairs,
      // For the last pin, the score is at most the cost, so a higher one need not be tried.
      byPairs ? NO_COST : this.chosenCost - 1,
    );
    for (let pin = 0; pin < this.trialCount; pin++) this.setHidden(trial[pin], 0);
    let best = NONE;
    let bestUse = -1;
    for (let draw = 0; draw < DIVISOR_DRAWS && found > 0; draw++) {
      const divisor = space.words[(this.divisors >> 2) + random.below(found)];
      const use = this.isPermanent(divisor) ? network.capacity : network.fanoutCounts[divisor];
      if (use > bestUse) [best, bestUse] = [divisor, use];
    }
    return best;
  }

  private isPermanent(signal: Signal): boolean {
    return signal < this.network.inputCount || this.network.firstOutput[signal] !== NONE;
  }

  /** Metropolis's rule on the price of the pins. A pin is dear where its source has few readers, and so could soon go. */
  private acceptsPins(): boolean {
    if (this.pressure === 0) return true;
    const { network, chosen } = this;
    const old = network.faninsOf(this.lut);
    const priceOf = (signal: Signal, newReaders: number): number =>
      this.isPermanent(signal) ? 0 : 1 / (network.fanoutCounts[signal] + newReaders);
    let rise = 0;
    for (let pin = 0; pin < this.chosenCount; pin++) rise += priceOf(chosen[pin], old.includes(chosen[pin]) ? 0 : 1);
    for (let pin = 0; pin < old.length; pin++) rise -= priceOf(old[pin], 0);
    return rise <= 0 || this.random.chance(Math.exp(-this.pressure * rise));
  }

  private writeTable(): void {
    const { chosenTables, chosenCount, random } = this;
    const at = TABLE_WORDS * this.lut;
    if (!random.chance(this.randomFill)) this.spreadEntries();
    for (let word = 0; word < wordCount(chosenCount); word++) {
      this.network.tables[at + word] = chosenTables[word] | (~chosenTables[TABLE_WORDS + word] & random.word());
    }
  }

  /** Free entries take their neighbours' values: a simple function is more often right beyond the sample. */
  private spreadEntries(): void {
    const { chosenTables, chosenCount } = this;
    const first = this.random.below(chosenCount);
    for (let step = 0; step < chosenCount; step++) {
      const pin = (first + step) % chosenCount;
      for (let word = 0; word < wordCount(chosenCount); word++) {
        const free = ~chosenTables[TABLE_WORDS + word];
        chosenTables[word] |= free & acrossPin(chosenTables, 0, word, pin);
        chosenTables[TABLE_WORDS + word] |= acrossPin(chosenTables, TABLE_WORDS, word, pin);
      }
    }
  }
}
