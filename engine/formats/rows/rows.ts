import { Aig, type Literal } from '../../network/aig.ts';
import type { Ports } from '../../network/ports.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';

export const ZERO = 0;
export const ONE = 1;
/** Either value of an input, or a don't care of an output. */
export const FREE = 2;
/** The row says nothing about this output. */
export const SILENT = 3;

export interface RowGrid {
  inputs: { length: number };
  outputs: { length: number };
  count: number;
  /** Row by row: the inputs, then the outputs. */
  cells: Uint8Array;
}

/** The matrix of a PLA or a table. */
export interface Rows extends RowGrid {
  name: string;
  inputs: string[];
  outputs: string[];
  /** The line on which each row starts. */
  lines: number[];
}

export function rowWidth({ inputs, outputs }: RowGrid): number {
  return inputs.length + outputs.length;
}

export function rowPorts({ name, inputs, outputs }: Rows): Ports {
  return { name, inputs, outputs, latches: [], controls: [] };
}

/** The rows that give an output a mark. */
export function rowsMarked(rows: Rows, output: number, mark: number): number[] {
  const { cells, count } = rows;
  const width = rowWidth(rows);
  const marked: number[] = [];
  for (let row = 0, at = rows.inputs.length + output; row < count; row++, at += width) {
    if (cells[at] === mark) marked.push(row);
  }
  return marked;
}

/** Builds each row's cube once, as a balanced tree in the order of the inputs. */
export class CubeBuilder {
  readonly aig: Aig;
  private readonly rows: Rows;
  private readonly cubes: Int32Array;
  private readonly literals: Literal[] = [];

  constructor(rows: Rows) {
    this.rows = rows;
    this.aig = new Aig(rows.inputs.length, 4 * rows.count);
    this.cubes = new Int32Array(rows.count).fill(-1);
  }

  cube(row: number): Literal {
    if (this.cubes[row] >= 0) return this.cubes[row];
    const { aig, literals } = this;
    const { cells } = this.rows;
    const start = row * rowWidth(this.rows);
    let count = 0;
    for (let input = 0; input < aig.inputCount; input++) {
      const cell = cells[start + input];
      if (cell !== FREE) literals[count++] = 2 * input + 3 - cell;
    }
    checkLimit(aig.andCount, LIMITS.gates, 'AND gates');
    return (this.cubes[row] = aig.andAll(literals, 0, count));
  }

  /** The union of the rows that give an output a mark. */
  cover(output: number, mark: number): Literal {
    return this.aig.orAll(rowsMarked(this.rows, output, mark).map((row) => this.cube(row)));
  }
}
