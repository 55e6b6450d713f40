// Builds a function from LUTs so that its late inputs pass through few of them. Early inputs are gathered first, by
// Ashenhurst and Curtis's decomposition, or else the latest one selects between its two cofactors.
import { type Table, tableFromRows, tableToWords } from '../../logic/table.ts';
import { range } from '../../support/arrays.ts';
import { type BoundSet, boundSetsOf, MOST_VARIABLES } from './bound-sets.ts';

/** An input of the function, or a LUT. */
export interface Node {
  /** When its value reaches a LUT that reads it. */
  time: number;
  leaf?: number;
  fanins: Node[];
  table: Table;
  /** How many LUTs it takes, with those behind it. */
  luts: number;
}

export interface LutDelays {
  /** From each pin to the output, the fastest first. There are as many as a LUT has pins. */
  pins: number[];
  /** From one of the new LUTs to another. */
  wire: number;
}

/** A function by its value on each row. */
interface Part {
  rows: Uint8Array;
  inputs: Node[];
}

/** Of the ways to gather some inputs, only so many are followed up. */
const BRANCHES = 3;
/** A LUT counts for this share of a level. */
const LUT_PRICE = 0.15;
const words = new Int32Array(1 << (MOST_VARIABLES - 5));

/** When a LUT's output settles, with its latest input on its fastest pin. */
export function lutTime(times: readonly number[], pins: readonly number[]): number {
  return Math.max(...times.toSorted((a, b) => b - a).map((time, at) => time + pins[at]));
}

/** The bits of a row at some places, as a row of their own. */
function bitsAt(row: number, places: readonly number[]): number {
  let own = 0;
  for (let at = 0; at < places.length; at++) own |= ((row >> places[at]) & 1) << at;
  return own;
}

function cofactorOf({ rows, inputs }: Part, variable: number, value: number): Part {
  const half = new Uint8Array(rows.length / 2);
  for (let row = 0; row < half.length; row++)
    half[row] = rows[((2 * (row >> variable) + value) << variable) | (row & ((1 << variable) - 1))];
  return { rows: half, inputs: inputs.toSpliced(variable, 1) };
}

function onSupport(part: Part): Part {
  for (let variable = part.inputs.length - 1; variable >= 0; variable--) {
    const { rows } = part;
    let row = 0;
    while (row < rows.length && rows[row] === rows[row | (1 << variable)]) row++;
    if (row === rows.length) part = cofactorOf(part, variable, 0);
  }
  return part;
}

/** A code for each row of a bound set. Where an input leaves two classes on each of its sides, it is the upper bit, which saves a LUT. */
function codesOf({ variables, classes, count }: BoundSet): { codes: Uint8Array; shared?: number } {
  for (let shared = count > 2 ? variables.length - 1 : -1; shared >= 0; shared--) {
    const sides: number[][] = [[], []];
    const codes = classes.map((own, row) => {
      const side = sides[(row >> shared) & 1];
      if (!side.includes(own)) side.push(own);
      return 2 * ((row >> shared) & 1) + side.indexOf(own);
    });
    if (sides[0].length <= 2 && sides[1].length <= 2) return { codes, shared: variables[shared] };
  }
  return { codes: classes };
}

export class LateDecomposer {
  private readonly delays: LutDelays;
  private readonly level: number;

  constructor(delays: LutDelays) {
    this.delays = delays;
    this.level = delays.wire + delays.pins[1];
  }

  /** The earliest LUT that was found for a function of up to `MOST_VARIABLES` inputs, or one of those if it is no more. */
  build(table: Table, inputs: Node[]): Node {
    tableToWords(table, inputs.length, words, 0);
    const rows = new Uint8Array(1 << inputs.length).map((_, row) => (words[row >> 5] >> row) & 1);
    return this.decomposed({ rows, inputs }, BRANCHES);
  }

  private decomposed(given: Part, branches: number): Node {
    const { pins } = this.delays;
    const part = onSupport(given);
    const { rows, inputs } = part;
    if (inputs.length <= pins.length) return this.lut(part);
    const latest = inputs.indexOf(inputs.reduce((a, b) => (b.time > a.time ? b : a)));
    const results = boundSetsOf(rows, inputs.length, latest, pins.length)
      .map((set) => ({ set, ...codesOf(set) }))
      .map((way) => ({ ...way, promise: this.promiseOf(inputs, way.set, way.shared) }))
      .sort((a, b) => a.promise - b.promise)
      .slice(0, branches)
      .map(({ set, codes }) => this.decomposed(this.gathered(part, set, codes), Math.max(1, branches - 1)));
    const soonest = inputs[latest].time + 1.5 * this.level;
    if (results.every(({ time }) => time > soonest)) results.push(this.selected(part, latest));
    const cost = ({ time, luts }: Node): number => time + LUT_PRICE * this.level * luts;
    return results.reduce((best, result) => (cost(result) < cost(best) ? result : best));
  }

  /** In levels, what a function is expected to cost once a bound set is gathered: Kraft's bound on its time, and its LUTs. */
  private promiseOf(inputs: readonly Node[], { variables, count }: BoundSet, shared: number | undefined): number {
    const { length: size } = this.delays.pins;
    const times = inputs.flatMap(({ time }, at) => (at === shared || !variables.includes(at) ? time / this.level : []));
    const luts = count > 2 && shared === undefined ? 2 : 1;
    const own = 1 + Math.max(...variables.map((at) => inputs[at].time)) / this.level;
    const last = Math.max(own, ...times);
    const leaves = times.reduce((sum, time) => sum + size ** (time - last), luts * size ** (own - last));
    return last + Math.log(leaves) / Math.log(size) + LUT_PRICE * (luts + (times.length + luts) / (size - 1));
  }

  /** The function with the bits of a code in place of a bound set. A code that no row has counts as its neighbour. */
  private gathered({ rows, inputs }: Part, { variables, count }: BoundSet, codes: Uint8Array): Part {
    const bound = variables.map((at) => inputs[at]);
    const bits = range(count > 2 ? 2 : 1).map((bit) =>
      this.lut(onSupport({ rows: codes.map((code) => (code >> bit) & 1), inputs: bound })),
    );
    const free = range(inputs.length).filter((at) => !variables.includes(at));
    const image = new Uint8Array(1 << (bits.length + free.length));
    const isUsed = range(1 << bits.length).map((code) => codes.includes(code));
    for (let row = 0; row < rows.length; row++) {
      const code = codes[bitsAt(row, variables)];
      const at = (bitsAt(row, free) << bits.length) | code;
      image[at] = rows[row];
      if (!isUsed[code ^ 1]) image[at ^ 1] = rows[row];
    }
    return { rows: image, inputs: [...bits, ...free.map((at) => inputs[at])] };
  }

  private lut({ rows, inputs }: Part): Node {
    if (inputs.length === 1 && rows[1] === 1) return inputs[0];
    const times = inputs.map(({ time }) => time);
    return {
      time: lutTime(times, this.delays.pins) + this.delays.wire,
      fanins: inputs,
      table: tableFromRows(inputs.length, (row) => rows[row] === 1),
      luts: inputs.reduce((sum, { luts }) => sum + luts, 1),
    };
  }

  /** Shannon's expansion. The selecting LUT takes in a cofactor's last LUT where it has the pins for that. */
  private selected(part: Part, variable: number): Node {
    const [low, high] = [0, 1].map((value) => cofactorOf(part, variable, value));
    const isXor = low.rows.every((value, row) => value !== high.rows[row]);
    const halves = (isXor ? [low] : [low, high]).map((half) => this.decomposed(half, 1));
    let inputs = [...new Set([part.inputs[variable], ...halves])];
    for (const half of halves.toSorted((a, b) => b.time - a.time)) {
      const wider = [...new Set([...inputs.filter((one) => one !== half), ...half.fanins])];
      if (!part.inputs.includes(half) && wider.length <= this.delays.pins.length) inputs = wider;
    }
    const valueOf = (node: Node, row: number): number => {
      const at = inputs.indexOf(node);
      if (at >= 0) return (row >> at) & 1;
      const own = node.fanins.reduce((all, fanin, pin) => all | (valueOf(fanin, row) << pin), 0);
      return Number((node.table >> BigInt(own)) & 1n);
    };
    const rows = new Uint8Array(1 << inputs.length).map((_, row) =>
      isXor ? valueOf(halves[0], row) ^ (row & 1) : valueOf(halves[row & 1], row),
    );
    return this.lut(onSupport({ rows, inputs }));
  }
}
