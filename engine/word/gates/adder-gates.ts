// The gates that arithmetic is built of. A word is a list of nets, the lowest bit first.
import { resized } from '../../network/words.ts';
import { type GateGraph, inverter, lut, type Net, ONE, TABLES, ZERO } from './gates.ts';

export function not(graph: GateGraph, net: Net): Net {
  return net === ZERO || net === ONE ? net ^ 1 : graph.add(inverter(net));
}

export function and(graph: GateGraph, a: Net, b: Net): Net {
  if (a === ZERO || b === ZERO) return ZERO;
  return a === ONE ? b : b === ONE ? a : graph.add(lut(TABLES.and, [a, b]));
}

export function xor(graph: GateGraph, a: Net, b: Net): Net {
  const [low, high] = a < b ? [a, b] : [b, a];
  return low === ZERO ? high : low === ONE ? not(graph, high) : graph.add(lut(TABLES.xor, [a, b]));
}

export function extended(bits: readonly Net[], width: number, signed: boolean): Net[] {
  return resized({ bits: [...bits], signed }, width).map((bit) => (bit === '0' ? ZERO : bit));
}

/** An adder of gates alone, whose carries come from a Brent-Kung tree. */
function addByTree(
  graph: GateGraph,
  a: readonly Net[],
  b: readonly Net[],
  carryIn: Net,
): { sums: Net[]; carries: Net[] } {
  const or = (x: Net, y: Net): Net => not(graph, and(graph, not(graph, x), not(graph, y)));
  const differs = a.map((net, bit) => xor(graph, net, b[bit]));
  // Each entry says whether a group of bits that ends there gives a carry, and whether it passes one on.
  const groups = [[carryIn, ZERO], ...a.map((net, bit) => [and(graph, net, b[bit]), differs[bit]])];
  const join = (high: number, low: number): void => {
    const [[gives, passes], below] = [groups[high], groups[low]];
    groups[high] = [or(gives, and(graph, passes, below[0])), and(graph, passes, below[1])];
  };
  let step = 1;
  for (; step < groups.length; step *= 2)
    for (let at = 2 * step - 1; at < groups.length; at += 2 * step) join(at, at - step);
  for (; step >= 1; step /= 2) for (let at = 3 * step - 1; at < groups.length; at += 2 * step) join(at, at - step);
  const carries = groups.map(([gives]) => gives);
  return { sums: differs.map((net, bit) => xor(graph, net, carries[bit])), carries: carries.slice(1) };
}

/** A ripple adder, unless the design is to have no carry chains. A bit in which two operands are constants needs no cell. */
export function add(
  graph: GateGraph,
  a: readonly Net[],
  b: readonly Net[],
  carryIn: Net,
): { sums: Net[]; carries: Net[] } {
  if (graph.avoidsChains) return addByTree(graph, a, b, carryIn);
  const [sums, carries]: Net[][] = [[], []];
  a.forEach((_, bit) => {
    const inputs = [a[bit], b[bit], carries[bit - 1] ?? carryIn];
    const [first, second, other] = inputs.toSorted((x, y) => x - y);
    if (second > ONE) {
      sums.push(graph.add({ kind: 'sum', inputs, table: TABLES.xor3 }));
      carries.push(graph.add({ kind: 'carry', inputs, table: TABLES.majority }));
    } else {
      sums.push(first === second ? other : not(graph, other));
      carries.push(first === second ? first : other);
    }
  });
  return { sums, carries };
}
