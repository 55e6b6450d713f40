import { bitsOf, type JsonBit, type JsonCell } from './yosys-json.ts';
import { outputsOf, type Patch } from './design.ts';
import { Polynomial } from './polynomial.ts';
import { ADDER, COUNT, Evaluator, sumOf } from './sums.ts';

const TABLES: Record<string, string[]> = { $_NOT_: ['1', '0'], $_AND_: ['0', '0', '0', '1'] };

/**
 * The nets of a patch as polynomials, through its gates. The lowest bit of a counter or an adder that
 * cannot overflow is its total less its other bits, and those cancel where they are added further on.
 */
function valuesIn(patch: Patch): (bit: JsonBit) => Polynomial {
  const known = new Map<JsonBit, Polynomial>();
  const ofTable = (rows: string[], inputs: JsonBit[]): Polynomial => {
    if (inputs.length === 0) return Polynomial.of(rows[0] === '1' ? '1' : '0');
    const half = 2 ** (inputs.length - 1);
    const [zero, one] = [rows.slice(0, half), rows.slice(half)].map((part) => ofTable(part, inputs.slice(0, -1)));
    return zero.minus(zero.minus(one).times(valueOf(inputs[inputs.length - 1])));
  };
  const ofCell = (cell: JsonCell, net: JsonBit): Polynomial | undefined => {
    const { type, parameters = {}, connections } = cell;
    const rows = type === '$lut' ? bitsOf(parameters.LUT) : TABLES[type];
    if (rows) return ofTable(rows, [...connections.A, ...(connections.B ?? [])]);
    const sum = (type === COUNT || type === ADDER) && net === connections.Y[0] ? sumOf(cell) : undefined;
    const [least = -1n, most = 0n] = sum ? new Evaluator(() => undefined).total(sum.terms).bounds() : [];
    if (!sum || least < 0n || most >> BigInt(sum.output.length) > 0n) return undefined;
    const others = sum.output.slice(1).map((bit, at) => [2n << BigInt(at), Polynomial.of(bit)] as const);
    return new Evaluator(() => undefined, valueOf).total(sum.terms).minus(Polynomial.sum(others));
  };
  const valueOf = (bit: JsonBit): Polynomial => {
    const cell = patch.driverOf(bit);
    if (!cell) return Polynomial.of(bit);
    if (!known.has(bit)) known.set(bit, Polynomial.of(bit)).set(bit, ofCell(cell, bit) ?? Polynomial.of(bit));
    return known.get(bit) as Polynomial;
  };
  return valueOf;
}

/**
 * Whether a patch of sums gives what it replaces. Both sides are worked out as polynomials in the nets that they read,
 * which takes time in proportion to their partial products, where a SAT solver would not end.
 */
export function keepsSums(patch: Patch): boolean {
  const before = new Map<JsonBit, JsonCell>(
    patch.removed.flatMap((cell) => outputsOf(cell).map((net) => [net, cell] as const)),
  );
  const isResult = (net: JsonBit): boolean => before.has(net) && patch.driverOf(net) !== undefined;
  const hasGates = [...patch.added.values()].some(({ type }) => type === COUNT || type === '$lut');
  const ours = new Evaluator((net) => (isResult(net) ? undefined : before.get(net)));
  const theirs = hasGates
    ? new Evaluator(() => undefined, valuesIn(patch))
    : new Evaluator((net) => (isResult(net) ? undefined : patch.driverOf(net)));
  return patch.removed.every((cell) => {
    const [first] = outputsOf(cell).filter(isResult);
    if (first === undefined) return true;
    const [wanted, given] = [sumOf(cell), sumOf(patch.driverOf(first))];
    if (!wanted || !given || wanted.output.join() !== given.output.join()) return false;
    const width = wanted.output.length;
    return ours.total(wanted.terms, width).equals(theirs.total(given.terms, width), width);
  });
}
