import { tableFromWords, tableToWords } from '../logic/table.ts';
import { type Cell, type Netlist, netlistLevels, type Signal } from '../network/netlist.ts';
import { range } from '../support/arrays.ts';
import type { Workspace } from './workspace.ts';

/** Every LUT has room for so many pins; pin p of LUT n is edge `PINS * n + p`. */
export const PINS = 8;
export const TABLE_BYTES = 32;
export const TABLE_WORDS = TABLE_BYTES / 4;
export const NONE = -1;
/** The rank of a signal that is no candidate for a fan-in. */
const HIDDEN = 0x7fff;

/** When a piece of logic gets its inputs and must give its outputs, in levels. */
export interface Timing {
  arrivals: Int32Array;
  required: Int32Array;
}

/** A LUT network that is edited in place. It keeps fan-outs and levels, but no order of its LUTs. */
export class LutGraph {
  readonly inputCount: number;
  readonly capacity: number;
  readonly timing: Timing;
  readonly pinCounts: Uint8Array;
  readonly fanins: Int32Array;
  readonly fanoutCounts: Int32Array;
  readonly firstEdge: Int32Array;
  readonly nextEdge: Int32Array;
  readonly levels: Int32Array;
  readonly drivers: Int32Array;
  readonly firstOutput: Int32Array;
  readonly nextOutput: Int32Array;
  /** The live LUTs are `luts[0]` to `luts[lutCount - 1]`, and free slots follow. */
  readonly luts: Int32Array;
  lutCount = 0;
  /** No signal from here on has been used. */
  signalCount = 0;
  /** What `traceCone` found: a LUT's fan-out cone, from the outputs back to the LUT itself. */
  readonly cone: Int32Array;
  coneSize = 0;
  /** Addresses of the LUTs' tables, and of the levels as the kernels see them. */
  readonly tables: number;
  readonly ranks: number;
  private readonly space: Workspace;
  private readonly previousEdge: Int32Array;
  private readonly places: Int32Array;
  private readonly latest: Int32Array;
  private readonly visits: Int32Array;
  private readonly stack: Int32Array;
  private visit = 0;

  constructor(space: Workspace, timing: Timing, mostLuts: number) {
    this.space = space;
    this.timing = timing;
    this.inputCount = timing.arrivals.length;
    const capacity = (this.capacity = 16 * Math.ceil((this.inputCount + mostLuts) / 16));
    this.pinCounts = new Uint8Array(capacity);
    this.fanins = new Int32Array(PINS * capacity);
    this.nextEdge = new Int32Array(PINS * capacity);
    this.previousEdge = new Int32Array(PINS * capacity);
    this.stack = new Int32Array(PINS * capacity);
    this.fanoutCounts = new Int32Array(capacity);
    this.firstEdge = new Int32Array(capacity);
    this.levels = new Int32Array(capacity);
    this.firstOutput = new Int32Array(capacity);
    this.cone = new Int32Array(capacity);
    this.places = new Int32Array(capacity);
    this.latest = new Int32Array(capacity);
    this.visits = new Int32Array(capacity);
    this.luts = new Int32Array(capacity - this.inputCount);
    this.drivers = new Int32Array(timing.required.length);
    this.nextOutput = new Int32Array(timing.required.length);
    this.tables = space.allocate(TABLE_BYTES * capacity);
    this.ranks = space.allocate(2 * capacity);
  }

  get hasRoom(): boolean {
    return this.lutCount < this.luts.length;
  }

  isLut(signal: Signal): boolean {
    return signal >= this.inputCount && this.places[signal] < this.lutCount;
  }

  /** Where a LUT's table starts in the workspace's words. */
  tableWord(lut: Signal): number {
    return (this.tables + TABLE_BYTES * lut) >> 2;
  }

  /** Takes on a netlist. Afterwards `luts` is in topological order, by level. */
  load(netlist: Netlist): void {
    const { inputCount, cells, outputs } = netlist;
    for (const array of [this.firstEdge, this.firstOutput, this.drivers]) array.fill(NONE);
    this.pinCounts.fill(0);
    this.fanoutCounts.fill(0);
    this.space.halves.fill(HIDDEN, this.ranks >> 1, (this.ranks >> 1) + this.capacity);
    for (let place = 0; place < this.luts.length; place++) this.places[(this.luts[place] = inputCount + place)] = place;
    this.lutCount = 0;
    this.signalCount = inputCount;
    for (let input = 0; input < inputCount; input++) this.setLevel(input, this.timing.arrivals[input]);
    const levels = netlistLevels(netlist);
    const signals = range(inputCount + cells.length);
    for (const index of range(cells.length).sort((a, b) => levels[inputCount + a] - levels[inputCount + b])) {
      const { fanins, table } = cells[index];
      const lut = (signals[inputCount + index] = this.create());
      for (const fanin of fanins) this.addPin(lut, signals[fanin]);
      tableToWords(table, fanins.length, this.space.words, this.tableWord(lut));
      this.updateLevel(lut);
    }
    outputs.forEach((signal, output) => this.drive(output, signals[signal]));
  }

  /** The live LUTs, each after its fan-ins. */
  sortedLuts(): Int32Array {
    const keys = this.luts.slice(0, this.lutCount).map((lut) => this.levels[lut] * this.capacity + lut);
    return keys.sort().map((key) => key % this.capacity);
  }

  toNetlist(): Netlist {
    const signals = range(this.signalCount);
    const cells: Cell[] = [];
    for (const lut of this.sortedLuts()) {
      const fanins: Signal[] = [];
      for (let pin = 0; pin < this.pinCounts[lut]; pin++) fanins.push(signals[this.fanins[PINS * lut + pin]]);
      const table = tableFromWords(this.space.words, this.tableWord(lut), fanins.length);
      signals[lut] = this.inputCount + cells.length;
      cells.push({ kind: fanins.length > 0 ? 'lut' : 'constant', fanins, table });
    }
    return { inputCount: this.inputCount, cells, outputs: Array.from(this.drivers, (driver) => signals[driver]) };
  }

  /** A LUT with no pins. */
  create(): Signal {
    const lut = this.luts[this.lutCount++];
    this.signalCount = Math.max(this.signalCount, lut + 1);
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
  setPins(lut: Signal, fanins: Int32Array, count: number): void {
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
    latest[lut] = HIDDEN;
    for (;;) {
      while (edge !== NONE) {
        const fanout = edge >> 3;
        if (visits[fanout] === visit) {
          if (latest[fanout] <= latest[node]) latest[node] = latest[fanout] - 1;
          edge = nextEdge[edge];
        } else {
          stack[depth++] = edge;
          node = fanout;
          edge = firstEdge[node];
          latest[node] = HIDDEN;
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
      if (levels[fanins[edge]] >= level) level = levels[fanins[edge]] + 1;
    }
    const changed = level !== levels[lut];
    this.setLevel(lut, level);
    return changed;
  }

  hide(signal: Signal): void {
    this.space.halves[(this.ranks >> 1) + signal] = HIDDEN;
  }

  show(signal: Signal): void {
    this.space.halves[(this.ranks >> 1) + signal] = this.levels[signal];
  }

  private setLevel(signal: Signal, level: number): void {
    this.levels[signal] = level;
    this.show(signal);
  }

  private link(edge: number, fanin: Signal): void {
    const next = this.firstEdge[fanin];
    this.fanins[edge] = fanin;
    this.nextEdge[edge] = next;
    this.previousEdge[edge] = NONE;
    if (next !== NONE) this.previousEdge[next] = edge;
    this.firstEdge[fanin] = edge;
    this.fanoutCounts[fanin]++;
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
    return height;
  }

  private sweep(height: number): void {
    const { luts, places } = this;
    while (height > 0) {
      const signal = this.stack[--height];
      if (this.fanoutCounts[signal] > 0 || this.firstOutput[signal] !== NONE || !this.isLut(signal)) continue;
      height = this.detach(signal, height);
      this.hide(signal);
      const last = luts[--this.lutCount];
      luts[(places[last] = places[signal])] = last;
      luts[(places[signal] = this.lutCount)] = signal;
    }
  }
}
