// Builds a function from LUTs so that its late inputs pass through few of them. Early inputs are gathered first, by
// Ashenhurst and Curtis's decomposition, or else the latest one selects between its two cofactors.
import { cofactor, dependsOn, onesTable, type Table, tableBit, tableFromRows, variableTable } from '../logic/table.ts';
import { range } from '../support/arrays.ts';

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

/** Of the ways to gather some inputs, only so many are followed up. */
const BRANCHES = 3;

/** When a LUT's output settles, with its latest input on its fastest pin. */
export function lutTime(times: readonly number[], pins: readonly number[]): number {
  return Math.max(...times.toSorted((a, b) => b - a).map((time, at) => time + pins[at]));
}

/** The inputs `bound`, replaced by fewer. Each part is a LUT over them, or one of them as it is. */
interface Gathering {
  time: number;
  saved: number;
  apply(): { table: Table; inputs: Node[] };
}

export class LateDecomposer {
  private readonly delays: LutDelays;
  private readonly variables: number;

  constructor(variables: number, delays: LutDelays) {
    this.variables = variables;
    this.delays = delays;
  }

  /** The earliest LUT that was found for a function of `inputs`, or one of those if it is no more. */
  build(table: Table, inputs: readonly Node[], branches = BRANCHES): Node {
    const { variables } = this;
    const support = range(variables).filter((variable) => dependsOn(table, variables, variable));
    if (support.length <= this.delays.pins.length) return this.lut(table, support, inputs);
    support.sort((a, b) => inputs[a].time - inputs[b].time);
    const gatherings = this.gatherings(table, support.slice(0, -1), inputs);
    // One that leaves a single LUT's worth of inputs ends the search, so it goes first.
    const needed = support.length - this.delays.pins.length;
    const finishing = gatherings.filter(({ saved }) => saved >= needed).sort((a, b) => a.time - b.time);
    const others = gatherings
      .filter(({ saved }) => saved < needed)
      .sort((a, b) => a.time - b.time || b.saved - a.saved);
    const results = [...finishing.slice(0, branches), ...others.slice(0, branches)].map((gathering) => {
      const next = gathering.apply();
      return this.build(next.table, next.inputs, Math.max(1, branches - 1));
    });
    if (finishing.length === 0) results.push(this.selected(table, support[support.length - 1], inputs));
    // Of two that are about as early, the smaller is taken.
    const cost = ({ time, luts }: Node): number => time + (luts * this.delays.wire) / 8;
    return results.reduce((best, result) => (cost(result) < cost(best) ? result : best));
  }

  private lut(table: Table, support: readonly number[], inputs: readonly Node[]): Node {
    if (support.length === 1 && table === variableTable(support[0], this.variables)) return inputs[support[0]];
    const rowOf = (row: number): number =>
      support.reduce((all, variable, at) => all | (((row >> at) & 1) << variable), 0);
    return this.lutOver(
      support.map((variable) => inputs[variable]),
      tableFromRows(support.length, (row) => tableBit(table, rowOf(row))),
    );
  }

  private lutOver(fanins: Node[], table: Table): Node {
    const time =
      lutTime(
        fanins.map((fanin) => fanin.time),
        this.delays.pins,
      ) + this.delays.wire;
    return { time, fanins, table, luts: fanins.reduce((sum, { luts }) => sum + luts, 1) };
  }

  /** Shannon's expansion. A constant cofactor takes no pin, and nor does one that is the other's complement. */
  private selected(table: Table, variable: number, inputs: readonly Node[]): Node {
    const ones = onesTable(this.variables);
    const halves = [false, true].map((value) => cofactor(table, this.variables, variable, value));
    const parts = halves.filter(
      (half, at) => half !== 0n && half !== ones && (at === 0 || (half ^ ones) !== halves[0]),
    );
    const valueOf = (half: Table, row: number): boolean => {
      const at = parts.indexOf(half);
      return at >= 0 ? ((row >> (at + 1)) & 1) === 1 : half === ones || (half !== 0n && (row & 2) === 0);
    };
    const fanins = [inputs[variable], ...parts.map((part) => this.build(part, inputs, 1))];
    return this.lutOver(
      fanins,
      tableFromRows(fanins.length, (row) => valueOf(halves[row & 1], row)),
    );
  }

  private gatherings(table: Table, candidates: readonly number[], inputs: readonly Node[]): Gathering[] {
    const found: Gathering[] = [];
    const extend = (bound: number[], cofactors: Table[], from: number): void => {
      const gathering = bound.length > 1 && this.gathering(bound, cofactors, inputs);
      if (gathering) found.push(gathering);
      for (let at = from; at < candidates.length && bound.length < this.delays.pins.length; at++) {
        const split = [false, true].flatMap((value) =>
          cofactors.map((part) => cofactor(part, this.variables, candidates[at], value)),
        );
        extend([...bound, candidates[at]], split, at + 1);
      }
    };
    extend([], [table], 0);
    return found;
  }

  /** `cofactors` has the function for each row of the bound inputs. Rows with equal cofactors need not be told apart. */
  private gathering(
    bound: readonly number[],
    cofactors: readonly Table[],
    inputs: readonly Node[],
  ): Gathering | undefined {
    const classes: Table[] = [];
    for (const part of cofactors) if (!classes.includes(part) && classes.push(part) > 4) return undefined;
    const bits = classes.length > 2 ? 2 : 1;
    if (bits >= bound.length) return undefined;
    const apply = (): ReturnType<Gathering['apply']> => {
      const codes = this.codesOf(bound, cofactors, classes);
      const next = [...inputs];
      for (let bit = 0; bit < bits; bit++) {
        const rows = codes.reduce((all, code, row) => ((code >> bit) & 1 ? all | this.minterm(bound, row) : all), 0n);
        next[bound[bit]] = this.lut(
          rows,
          bound.filter((variable) => dependsOn(rows, this.variables, variable)),
          inputs,
        );
      }
      const table = codes.reduce(
        (all, code, row) => all | (this.minterm(bound.slice(0, bits), code) & cofactors[row]),
        0n,
      );
      return { table, inputs: next };
    };
    const time = lutTime(
      bound.map((variable) => inputs[variable].time),
      this.delays.pins,
    );
    return { time, saved: bound.length - bits, apply };
  }

  /** A code for each row. Where an input leaves two classes on each of its sides, it is the upper bit, which saves a LUT. */
  private codesOf(bound: readonly number[], cofactors: readonly Table[], classes: readonly Table[]): number[] {
    for (let shared = classes.length > 2 ? bound.length - 1 : -1; shared >= 0; shared--) {
      const sides = [0, 1].map((side) => [...new Set(cofactors.filter((_, row) => ((row >> shared) & 1) === side))]);
      if (sides.every(({ length }) => length <= 2))
        return cofactors.map((part, row) => 2 * ((row >> shared) & 1) + sides[(row >> shared) & 1].indexOf(part));
    }
    return cofactors.map((part) => classes.indexOf(part));
  }

  private minterm(variables: readonly number[], row: number): Table {
    return variables.reduce((all, variable, at) => {
      const ones = variableTable(variable, this.variables);
      return all & ((row >> at) & 1 ? ones : ~ones);
    }, onesTable(this.variables));
  }
}
