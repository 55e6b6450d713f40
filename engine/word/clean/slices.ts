// Cells that do the same to each bit of a word, and so can be cut between any two bits.
import { resized } from '../../network/words.ts';
import { operandOn } from '../sums.ts';
import { bitsOf, type JsonBit, type JsonCell } from '../yosys-json.ts';

export const GATES: ReadonlySet<string> = new Set(['$pos', '$buf', '$not', '$and', '$or', '$xor', '$xnor']);
export const MULTIPLEXERS: ReadonlySet<string> = new Set(['$mux', '$pmux']);
export const REGISTERS: ReadonlySet<string> = new Set(
  ['dff', 'dffe', 'adff', 'adffe', 'sdff', 'sdffe', 'sdffce', 'dlatch', 'adlatch'].map((name) => `$${name}`),
);

export const isSliceable = ({ type }: JsonCell): boolean =>
  MULTIPLEXERS.has(type) || GATES.has(type) || REGISTERS.has(type);

export const resultOf = ({ connections }: JsonCell): JsonBit[] => connections.Y ?? connections.Q;

/** The words that a cell reads, each as wide as its result. A multiplexer's first is the one that no select picks. */
export function legsOf(cell: JsonCell): JsonBit[][] {
  const { A, B, D, S, Y } = cell.connections;
  if (D) return [D];
  if (S) return [A, ...(S.length === 1 ? [B] : S.map((_, leg) => B.slice(leg * Y.length, (leg + 1) * Y.length)))];
  return (B ? ['A', 'B'] : ['A']).map((pin) => resized(operandOn(cell, pin), Y.length));
}

/** A cell with other legs, and maybe other selects. */
export function withLegs(cell: JsonCell, [A, ...others]: JsonBit[][], Y: JsonBit[], S = cell.connections.S): JsonCell {
  const type = S ? (S.length === 1 ? '$mux' : '$pmux') : cell.type;
  const connections = { A, ...(others.length > 0 && { B: others.flat() }), ...(S && { S: [...S] }), Y };
  return { ...cell, type, parameters: {}, connections };
}

/** A cell that gives only some of another's bits. */
export function sliced(cell: JsonCell, positions: readonly number[]): JsonCell {
  const part = <Item>(items: readonly Item[]): Item[] => positions.map((at) => items[at]);
  const { D, Q, Y, ...controls } = cell.connections;
  if (!Q) return withLegs(cell, legsOf(cell).map(part), part(Y));
  const parameters = { ...cell.parameters };
  for (const name of ['ARST_VALUE', 'SRST_VALUE']) {
    if (name in parameters)
      parameters[name] = part(bitsOf(parameters[name]))
        .map((digit) => digit ?? '0')
        .reverse()
        .join('');
  }
  const pins = Object.entries(controls).map(([pin, bits]) => [pin, [...bits]]);
  return { ...cell, parameters, connections: { ...Object.fromEntries(pins), D: part(D), Q: part(Q) } };
}
