// The gates that arithmetic is built of. A word is a list of nets, the lowest bit first.
import { range } from '../../../support/arrays.ts';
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
  return range(width).map((bit) => bits[bit] ?? (signed ? (bits.at(-1) ?? ZERO) : ZERO));
}

/** A ripple adder. A bit in which two operands are constants needs no cell. */
export function add(
  graph: GateGraph,
  a: readonly Net[],
  b: readonly Net[],
  carryIn: Net,
): { sums: Net[]; carries: Net[] } {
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
