import { type Table, tableFromWords, tableToWords } from '../logic/table.ts';
import { range } from '../support/arrays.ts';
import type { Cell, DelayModel, Netlist, Signal } from './netlist.ts';

/** Every LUT has room for so many pins; pin p of LUT n is edge `PINS * n + p`. */
export const PINS = 8;
/** The table of LUT n starts at word `TABLE_WORDS * n`. */
export const TABLE_WORDS = 8;
export const NONE = -1;
/** A looser bound on the depth is no bound. Up to this one, times are exact in single precision. */
export const DEEPEST = 1 << 20;
/** The level of an id that is not in use, which is later than any required time. */
const NEVER = 2 * DEEPEST;
/** What has happened to a LUT since the edits were last forgotten. */
const RETIMED = 1;
const REWRITTEN = 2;

/** When a piece of logic gets its inputs and must give its outputs, in levels. */
export interface Timing {
  arrivals: Float32Array;
  required: Float32Array;
  registered?: DelayModel['registered'];
}

/** The times that keep a netlist within a depth. */
export function timingWithin({ inputCount, outputs }: Netlist, depth: number, delays?: DelayModel): Timing {
  return {
    arrivals: delays ? Float32Array.from(delays.arrivals) : new Float32Array(inputCount),
    required: Float32Array.from(outputs, (_, output) => Math.min(depth, DEEPEST) - (delays?.offsets[output] ?? 0)),
    registered: delays?.registered,
  };
}

/** The same times, as a delay model and a depth under it. */
export function delaysOf({ arrivals, required, registered }: Timing): { depth: number; delays: DelayModel } {
  const depth = required.reduce((latest, time) => Math.max(latest, Math.ceil(time)), 0);
  return { depth, delays: { arrivals, offsets: required.map((time) => depth - time), registered } };
}

/**
 * The LUT network that passes edit in place. Its ids start as the signals of a netlist, and a LUT keeps its id for as
 * long as something reads it. It keeps fan-outs and levels, and a list of the LUTs that have been edited.
 */
export class LutNetwork {
  readonly inputCount: number;
  readonly capacity: number;
  readonly timing: Timing;
  readonly pinCounts: Uint8Array;
  readonly fanins: Int32Array;
  /** The edges that read a signal form a linked list, and so do the outputs that it drives. */
  readonly fanoutCounts: Int32Array;
  readonly firstEdge: Int32Array;
  readonly nextEdge: Int32Array;
  readonly drivers: Int32Array;
  readonly firstOutput: Int32Array;
  readonly nextOutput: Int32Array;
  /** The search moves these two into the memory of its SIMD kernels. */
  tables: Int32Array;
  levels: Float32Array;
  /** The live LUTs are `luts[0]` to `luts[lutCount - 1]`, and the free ids follow. */
  readonly luts: Int32Array;
  lutCount = 0;
  /** No id from here on has been used. */
  signalCount: number;
  /** What `traceCone` found: a LUT's fan-out cone, from the outputs back to the LUT itself. */
  readonly cone: Int32Array;
  coneSize = 0;
  private readonly previousEdge: Int32Array;
  private readonly places: Int32Array;
  private readonly latest: Float32Array;
  private readonly visits: Int32Array;
  private readonly stack: Int32Array;
  private visit = 0;
  private readonly edits: Uint8Array;
  private edited: Signal[] = [];

  /** It has room for `spareLuts` more LUTs than the netlist has. */
  constructor({ inputCount, cells, outputs }: Netlist, timing: Timing, spareLuts = 0) {
    this.timing = timing;
    this.inputCount = this.signalCount = inputCount;
    const capacity = (this.capacity = 16 * Math.ceil((inputCount + cells.length + spareLuts) / 16));
    const perSignal = (count = 1): Int32Array => new Int32Array(count * capacity);
    this.pinCounts = new Uint8Array(capacity);
    this.edits = new Uint8Array(capacity);
    this.fanins = perSignal(PINS);
    this.nextEdge = perSignal(PINS);
    this.previousEdge = perSignal(PINS);
    this.stack = perSignal(PINS);
    this.tables = perSignal(TABLE_WORDS);
    this.fanoutCounts = perSignal();
    this.firstEdge = perSignal().fill(NONE);
    this.firstOutput = perSignal().fill(NONE);
    this.levels = new Float32Array(capacity).fill(NEVER);
    this.cone = perSignal();
    this.latest = new Float32Array(capacity);
    this.visits = perSignal();
    this.places = perSignal().map((_, signal) => signal - inputCount);
    this.luts = new Int32Array(capacity - inputCount).map((_, place) => inputCount + place);
    this.drivers = new Int32Array(outputs.length).fill(NONE);
    this.nextOutput = new Int32Array(outputs.length);
    this.levels.set(timing.arrivals);
    for (const { fanins, table } of cells) this.add(fanins, table);
    outputs.forEach((signal, output) => this.drive(output, signal));
    this.forgetEdits();
  }

  get hasRoom(): boolean {
    return this.lutCount < this.luts.length;
  }

  isLut(signal: Signal): boolean {
    return signal >= this.inputCount && this.places[signal] < this.lutCount;
  }

  /** Whether registered outputs are all that reads a signal. */
  isRegistered(signal: Signal): boolean {
    const { registered } = this.timing;
    if (!registered || this.fanoutCounts[signal] > 0) return false;
    let output = this.firstOutput[signal];
    while (output !== NONE && registered[output]) output = this.nextOutput[output];
    return output === NONE && this.firstOutput[signal] !== NONE;
  }

  faninsOf(lut: Signal): Int32Array {
    return this.fanins.subarray(PINS * lut, PINS * lut + this.pinCounts[lut]);
  }

  /** The live LUTs by level, so each after its fan-ins. */
  sortedLuts(): Signal[] {
    const byLevel: Signal[][] = [];
    for (const lut of this.luts.subarray(0, this.lutCount)) (byLevel[this.levels[lut] | 0] ??= []).push(lut);
    return byLevel.flat();
  }

  /** Some LUTs, given in topological order, as a netlist of their own. */
  extract(inputs: readonly Signal[], luts: readonly Signal[], outputs: Iterable<Signal>): Netlist {
    const renamed = this.stack;
    inputs.forEach((signal, index) => (renamed[signal] = index));
    const cells = luts.map((lut, index): Cell => {
      const fanins: Signal[] = [];
      for (let pin = 0; pin < this.pinCounts[lut]; pin++) fanins.push(renamed[this.fanins[PINS * lut + pin]]);
      renamed[lut] = inputs.length + index;
      const table = tableFromWords(this.tables, TABLE_WORDS * lut, fanins.length);
      return { kind: fanins.length > 0 ? 'lut' : 'constant', fanins, table };
    });
    return { inputCount: inputs.length, cells, outputs: Array.from(outputs, (signal) => renamed[signal]) };
  }

  toNetlist(): Netlist {
    return this.extract(range(this.inputCount), this.sortedLuts(), this.drivers);
  }

  /** A LUT with no pins, whose table and level are still to be set. */
  create(lut: Signal = this.luts[this.lutCount]): Signal {
    this.moveTo(this.lutCount++, lut);
    this.noteEdit(lut, REWRITTEN);
    this.signalCount = Math.max(this.signalCount, lut + 1);
    return lut;
  }

  add(fanins: readonly Signal[], table: Table): Signal {
    const lut = this.create();
    for (const fanin of fanins) this.addPin(lut, fanin);
    tableToWords(table, fanins.length, this.tables, TABLE_WORDS * lut);
    this.updateLevel(lut);
    return lut;
  }

  addPin(lut: Signal, fanin: Signal): void {
    this.link(PINS * lut + this.pinCounts[lut]++, fanin);
  }

  /** Moves an edge to another source, without freeing the old one. */
  rewire(edge: number, fanin: Signal): void {
    this.unlink(edge);
    this.link(edge, fanin);
  }

  /** Gives a LUT new fan-ins, and frees the LUTs that only the old ones kept alive. */
  setPins(lut: Signal, fanins: ArrayLike<Signal>, count: number = fanins.length): void {
    const dropped = this.detach(lut, 0);
    for (let pin = 0; pin < count; pin++) this.addPin(lut, fanins[pin]);
    this.sweep(dropped);
  }

  /** Makes a signal drive an output, without freeing the old driver. */
  drive(output: number, signal: Signal): void {
    const { firstOutput, nextOutput } = this;
    const old = this.drivers[output];
    if (old !== NONE && firstOutput[old] === output) firstOutput[old] = nextOutput[output];
    else if (old !== NONE) {
      let before = firstOutput[old];
      while (nextOutput[before] !== output) before = nextOutput[before];
      nextOutput[before] = nextOutput[output];
    }
    this.drivers[output] = signal;
    nextOutput[output] = firstOutput[signal];
    firstOutput[signal] = output;
  }

  /** Moves all readers of a signal to another, without freeing the first. */
  redirect(old: Signal, signal: Signal): void {
    while (this.firstEdge[old] !== NONE) this.rewire(this.firstEdge[old], signal);
    while (this.firstOutput[old] !== NONE) this.drive(this.firstOutput[old], signal);
  }

  freeIfUnused(signal: Signal): void {
    this.stack[0] = signal;
    this.sweep(1);
  }

  /** Fills `cone`, and gives the latest level at which the LUT lets every output meet its required time. */
  traceCone(lut: Signal): number {
    const { firstEdge, nextEdge, firstOutput, nextOutput, visits, latest, stack, cone } = this;
    const { required } = this.timing;
    const visit = ++this.visit;
    let size = 0;
    let depth = 0;
    let node = lut;
    let edge = firstEdge[lut];
    latest[lut] = NEVER;
    for (;;) {
      while (edge !== NONE) {
        const fanout = edge >> 3;
        if (visits[fanout] === visit) {
          if (latest[fanout] - 1 < latest[node]) latest[node] = latest[fanout] - 1;
          edge = nextEdge[edge];
        } else {
          stack[depth++] = edge;
          node = fanout;
          edge = firstEdge[node];
          latest[node] = NEVER;
        }
      }
      for (let output = firstOutput[node]; output !== NONE; output = nextOutput[output]) {
        if (required[output] < latest[node]) latest[node] = required[output];
      }
      visits[node] = visit;
      cone[size++] = node;
      if (depth === 0) break;
      edge = stack[--depth];
      node = this.fanins[edge];
    }
    this.coneSize = size;
    return latest[lut];
  }

  /** Brings the levels in the traced cone up to date after its LUT has changed. */
  updateConeLevels(): void {
    const { cone, coneSize } = this;
    if (!this.updateLevel(cone[coneSize - 1])) return;
    for (let index = coneSize - 2; index >= 0; index--) this.updateLevel(cone[index]);
  }

  /** Says whether the level changed. */
  updateLevel(lut: Signal): boolean {
    const { levels, fanins } = this;
    let level = 0;
    for (let edge = PINS * lut, end = edge + this.pinCounts[lut]; edge < end; edge++) {
      if (levels[fanins[edge]] + 1 > level) level = levels[fanins[edge]] + 1;
    }
    if (level === levels[lut]) return false;
    levels[lut] = level;
    this.noteEdit(lut, RETIMED);
    return true;
  }

  /** Visits some LUTs, and the readers of each for which `visit` says true. Each is visited once, after its fan-ins. */
  propagate(seeds: readonly Signal[], visit: (lut: Signal) => boolean): void {
    const { levels, visits, firstEdge, nextEdge } = this;
    const mark = ++this.visit;
    const first = seeds.reduce((least, lut) => Math.min(least, levels[lut]), NEVER);
    const byLevel: (Signal[] | undefined)[] = [];
    const enqueue = (lut: Signal): void => {
      if (visits[lut] !== mark) (byLevel[(levels[lut] - first) | 0] ??= []).push(lut);
      visits[lut] = mark;
    };
    seeds.forEach(enqueue);
    for (const luts of byLevel) {
      if (!luts) continue;
      for (const lut of luts) {
        if (visit(lut)) for (let edge = firstEdge[lut]; edge !== NONE; edge = nextEdge[edge]) enqueue(edge >> 3);
      }
    }
  }

  /** Whether a LUT has been made, freed or given other pins since the edits were last forgotten. */
  isRewritten(lut: Signal): boolean {
    return this.edits[lut] >= REWRITTEN;
  }

  /** The live LUTs among those. */
  rewrittenLuts(): Signal[] {
    return this.edited.filter((lut) => this.isRewritten(lut) && this.isLut(lut));
  }

  forgetEdits(): void {
    for (const lut of this.edited) this.edits[lut] = 0;
    this.edited = [];
  }

  /**
   * Makes this network the same as another, from which it differs only by the edits that one of the two has listed.
   * With a copy at hand, this keeps or takes back a change in time that grows with the change alone.
   */
  copyEdits(source: LutNetwork): void {
    for (const lut of [...this.edited, ...source.edited]) {
      if (this.isRewritten(lut) || source.isRewritten(lut)) {
        this.detach(lut, 0);
        if (this.isLut(lut)) this.free(lut);
        if (source.isLut(lut)) this.create(lut);
        for (let pin = 0; pin < source.pinCounts[lut]; pin++) this.addPin(lut, source.fanins[PINS * lut + pin]);
        for (let at = TABLE_WORDS * lut; at < TABLE_WORDS * (lut + 1); at++) this.tables[at] = source.tables[at];
      }
      this.levels[lut] = source.levels[lut];
    }
    for (let output = 0; output < this.drivers.length; output++) {
      if (this.drivers[output] !== source.drivers[output]) this.drive(output, source.drivers[output]);
    }
  }

  private noteEdit(lut: Signal, edit: number): void {
    if (this.edits[lut] === 0) this.edited.push(lut);
    this.edits[lut] |= edit;
  }

  private link(edge: number, fanin: Signal): void {
    const next = this.firstEdge[fanin];
    this.fanins[edge] = fanin;
    this.nextEdge[edge] = next;
    this.previousEdge[edge] = NONE;
    if (next !== NONE) this.previousEdge[next] = edge;
    this.firstEdge[fanin] = edge;
    this.fanoutCounts[fanin]++;
    this.noteEdit(edge >> 3, REWRITTEN);
  }

  private unlink(edge: number): void {
    const next = this.nextEdge[edge];
    const previous = this.previousEdge[edge];
    if (previous === NONE) this.firstEdge[this.fanins[edge]] = next;
    else this.nextEdge[previous] = next;
    if (next !== NONE) this.previousEdge[next] = previous;
    this.fanoutCounts[this.fanins[edge]]--;
  }

  /** Removes a LUT's pins and pushes their sources on the stack, whose new height it gives. */
  private detach(lut: Signal, height: number): number {
    for (let edge = PINS * lut, end = edge + this.pinCounts[lut]; edge < end; edge++) {
      this.unlink(edge);
      this.stack[height++] = this.fanins[edge];
    }
    this.pinCounts[lut] = 0;
    this.noteEdit(lut, REWRITTEN);
    return height;
  }

  private sweep(height: number): void {
    while (height > 0) {
      const signal = this.stack[--height];
      if (this.fanoutCounts[signal] > 0 || this.firstOutput[signal] !== NONE || !this.isLut(signal)) continue;
      height = this.detach(signal, height);
      this.free(signal);
    }
  }

  private free(lut: Signal): void {
    this.levels[lut] = NEVER;
    this.moveTo(--this.lutCount, lut);
  }

  /** Swaps a LUT into a place of `luts`. */
  private moveTo(place: number, lut: Signal): void {
    const { luts, places } = this;
    const other = luts[place];
    luts[(places[other] = places[lut])] = other;
    luts[(places[lut] = place)] = lut;
  }
}
