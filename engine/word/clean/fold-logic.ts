// Folds constants and repeated operands into gates, multiplexers and tests.
import { resized } from '../../network/words.ts';
import { groupBy } from '../../support/arrays.ts';
import { type Design, Patch } from '../design.ts';
import { operandOn } from '../sums.ts';
import { type JsonBit, type JsonCell, UNIQUE_MARK } from '../yosys-json.ts';
import { legsOf, resultOf, sliced, withLegs } from './slices.ts';

const isDigit = (bit: JsonBit): bit is '0' | '1' => bit === '0' || bit === '1';
const digitOf = (value: boolean): '0' | '1' => (value ? '1' : '0');

/** A patch that merges a cell's result bits into others, where some are given. `rest` makes a cell for those that are left. */
export function merging(
  cell: JsonCell,
  bits: readonly (JsonBit | undefined)[],
  design: Design,
  rest: (positions: number[]) => JsonCell = (positions) => sliced(cell, positions),
): Patch | undefined {
  const result = resultOf(cell);
  const patch = new Patch(design);
  const left: number[] = [];
  result.forEach((net, at) => {
    const bit = bits[at];
    // A bit that is merged into a merged one has to wait for the next patch.
    const waits = typeof bit === 'number' && design.driverOf(bit) === cell && bits[result.indexOf(bit)] !== undefined;
    if (bit === undefined || waits || (typeof bit === 'string' && !isDigit(bit) && design.isTwoState(net)))
      left.push(at);
    else patch.merged.set(net, bit);
  });
  if (patch.merged.size === 0) return undefined;
  patch.removed.push(cell);
  if (left.length > 0) patch.put(cell, rest(left));
  return patch;
}

/** A patch that puts one cell in the place of another. */
export function replacing(cell: JsonCell, other: JsonCell, design: Design): Patch {
  const patch = new Patch(design);
  patch.removed.push(cell);
  patch.put(cell, other);
  return patch;
}

/** The net of which a bit is the complement, and the cell that makes it so. */
export function complementOf(bit: JsonBit, design: Design): { net: JsonBit; cell: JsonCell } | undefined {
  const cell = design.driverOf(bit);
  if (cell?.type !== '$not' || design.isFixed(cell) || design.isTwoState(bit)) return undefined;
  const net = legsOf(cell)[0][cell.connections.Y.indexOf(bit)];
  return design.driverOf(net) === cell ? undefined : { net, cell };
}

function gateBit(type: string, a: JsonBit, b: JsonBit): JsonBit | undefined {
  if (type === '$pos' || type === '$buf') return a;
  if (a === 'z' || b === 'z') return undefined;
  if (type === '$not') return isDigit(a) ? digitOf(a === '0') : undefined;
  if (type === '$and' || type === '$or') {
    const deciding = digitOf(type === '$or');
    return a === deciding || b === deciding ? deciding : isDigit(a) || a === b ? b : isDigit(b) ? a : undefined;
  }
  const passing = digitOf(type === '$xnor');
  return a === passing ? b : b === passing ? a : isDigit(a) && isDigit(b) ? passing : undefined;
}

/** Gives a bit that has the same operands as an earlier one that bit's net. */
function withTwins(bits: (JsonBit | undefined)[], legs: JsonBit[][], result: JsonBit[]): (JsonBit | undefined)[] {
  if (result.length === 1 || legs.some((leg) => new Set(leg).size === leg.length)) return bits;
  const firsts = new Map<string, JsonBit>();
  return bits.map((bit, at) => {
    if (bit !== undefined) return bit;
    const key = legs.map((leg) => leg[at]).join();
    const twin = firsts.get(key);
    if (twin === undefined) firsts.set(key, result[at]);
    return twin;
  });
}

export function foldGate(cell: JsonCell, design: Design): Patch | undefined {
  const { type, connections } = cell;
  const legs = legsOf(cell);
  const inner = type === '$not' ? legs[0].map((bit) => complementOf(bit, design)) : [];
  const bits = legs[0].map((a, at) => inner[at]?.net ?? gateBit(type, a, legs[1]?.[at]));
  const patch = merging(cell, withTwins(bits, legs, connections.Y), design);
  for (const one of inner) if (one) patch?.context.add(one.cell);
  return patch;
}

export function foldMultiplexer(cell: JsonCell, design: Design): Patch | undefined {
  const { S, Y } = cell.connections;
  const legs = legsOf(cell);
  const open = S.flatMap((select, leg) => (select === '0' ? [] : [leg]));
  if (open.length === 0) return merging(cell, legs[0], design);
  if (open.length < S.length) {
    const selects = open.map((leg) => S[leg]);
    return replacing(cell, withLegs(cell, [legs[0], ...open.map((leg) => legs[leg + 1])], Y, selects), design);
  }
  if (S.length === 1 && S[0] === '1') return merging(cell, legs[1], design);
  const inverse = S.length === 1 ? complementOf(S[0], design) : undefined;
  if (inverse && !complementOf(inverse.net, design)) {
    const patch = replacing(cell, withLegs(cell, legs.toReversed(), Y, [inverse.net]), design);
    patch.context.add(inverse.cell);
    return patch;
  }
  // Where several items of a `unique case` match, its result is x even if they agree.
  const isUnique = S.length > 1 && cell.attributes?.[UNIQUE_MARK] !== undefined;
  const bits = legs[0].map((bit, at) => (!isUnique && legs.every((leg) => leg[at] === bit) ? bit : undefined));
  return merging(cell, withTwins(bits, legs, Y), design) ?? (isUnique ? undefined : joinLegs(cell, legs, design));
}

/** Makes one leg of those that pass on the same word. */
function joinLegs(cell: JsonCell, [fallback, ...legs]: JsonBit[][], design: Design): Patch | undefined {
  const { S, Y } = cell.connections;
  if (S.length === 1) return undefined;
  const groups = [...groupBy(legs.keys(), (leg) => legs[leg].join()).values()];
  if (groups.length === S.length) return undefined;
  const patch = new Patch(design);
  patch.removed.push(cell);
  const selects = groups.map((group) =>
    group.length === 1
      ? S[group[0]]
      : patch.add(cell, { type: '$reduce_or', connections: { A: group.map((leg) => S[leg]) } }, 1)[0],
  );
  patch.put(cell, withLegs(cell, [fallback, ...groups.map(([leg]) => legs[leg])], Y, selects));
  return patch;
}

/** What a test comes to: a bit, a simpler test, or undefined where it stays as it is. */
type Outcome = JsonBit | Pick<JsonCell, 'type' | 'connections'> | undefined;

function bitOrComplement(bit: JsonBit, isNegated: boolean): Outcome {
  if (isDigit(bit)) return digitOf((bit === '1') !== isNegated);
  return bit === 'z' ? undefined : isNegated ? { type: '$not', connections: { A: [bit] } } : bit;
}

function reduction({ type, connections: { A } }: JsonCell): Outcome {
  const [deciding, isNegated] = [digitOf(type !== '$reduce_and'), type === '$logic_not'];
  if (A.includes(deciding)) return bitOrComplement(deciding, isNegated);
  const rest = [...new Set(A.filter((bit) => !isDigit(bit)))];
  if (rest.length <= 1) return bitOrComplement(rest[0] ?? digitOf(deciding === '0'), isNegated);
  return rest.length < A.length ? { type, connections: { A: rest } } : undefined;
}

function parity({ type, connections: { A } }: JsonCell): Outcome {
  const rest = A.filter((bit) => !isDigit(bit));
  const isOdd = A.filter((bit) => bit === '1').length % 2 === 1;
  return rest.length > 1 ? undefined : bitOrComplement(rest[0] ?? '0', isOdd !== (type === '$reduce_xnor'));
}

function connective({ type, connections: { A, B } }: JsonCell): Outcome {
  const truths = [A, B].map((bits) => (bits.includes('1') ? '1' : bits.every((bit) => bit === '0') ? '0' : undefined));
  const deciding = digitOf(type === '$logic_or');
  if (truths.includes(deciding)) return deciding;
  return truths[0] || truths[1] ? { type: '$reduce_bool', connections: { A: [...(truths[0] ? B : A)] } } : undefined;
}

function equality(cell: JsonCell): Outcome {
  const { type, connections } = cell;
  const width = Math.max(connections.A.length, connections.B.length);
  const [a, b] = ['A', 'B'].map((pin) => resized(operandOn(cell, pin), width));
  const [isNegated, isExact] = [type.startsWith('$ne'), type.endsWith('x')];
  const open: number[] = [];
  for (let at = 0; at < width; at++) {
    if (typeof a[at] === 'number' || typeof b[at] === 'number' || a[at] === 'z' || b[at] === 'z') open.push(at);
    else if (a[at] !== b[at] || (a[at] === 'x' && !isExact)) return digitOf(isNegated);
  }
  if (open.length === 0) return digitOf(!isNegated);
  const [digit, bit] = isDigit(a[open[0]]) ? [a[open[0]], b[open[0]]] : [b[open[0]], a[open[0]]];
  return open.length === 1 && !isExact && isDigit(digit)
    ? bitOrComplement(bit, isNegated === (digit === '1'))
    : undefined;
}

/** The cells whose result is one bit, with zeros above it. */
export const TESTS: ReadonlyMap<string, (cell: JsonCell) => Outcome> = new Map(
  Object.entries({
    $reduce_and: reduction,
    $reduce_or: reduction,
    $reduce_bool: reduction,
    $logic_not: reduction,
    $reduce_xor: parity,
    $reduce_xnor: parity,
    $logic_and: connective,
    $logic_or: connective,
    $eq: equality,
    $ne: equality,
    $eqx: equality,
    $nex: equality,
  }),
);

/** Gives a test its outcome, and takes the zeros off its result. */
export function foldTest(cell: JsonCell, outcome: Outcome, design: Design): Patch | undefined {
  const { Y } = cell.connections;
  const simpler = typeof outcome === 'object' ? { ...cell, ...outcome, parameters: {} } : undefined;
  const rest = (): JsonCell => ({ ...(simpler ?? cell), connections: { ...(simpler ?? cell).connections, Y: [Y[0]] } });
  if (Y.length === 1 && (simpler || outcome === undefined)) return simpler && replacing(cell, rest(), design);
  const bits = Y.map((_, at) => (at > 0 ? '0' : typeof outcome === 'object' ? undefined : outcome));
  return merging(cell, bits, design, rest);
}
