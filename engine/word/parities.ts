// What XORs mean: each net that only XORs and inverters lead to is the parity of some other nets, or its complement.
import type { JsonBit, JsonCell } from './yosys-json.ts';
import { operandOn } from './sums.ts';
import { resized } from '../network/words.ts';

/** The nets whose XOR a net is. The constant '1' among them complements it. */
export type Parity = ReadonlySet<JsonBit>;

const DEEPEST = 500;
const MOST_NETS = 1024;

function xorOf(parities: readonly Parity[]): Set<JsonBit> {
  const result = new Set<JsonBit>();
  for (const parity of parities) for (const bit of parity) if (!result.delete(bit)) result.add(bit);
  return result;
}

export const isSameParity = (a: Parity, b: Parity): boolean => xorOf([a, b]).size === 0;

export class Parities {
  /** For each net that is an XOR of others, those that its own cell reads. */
  readonly operands = new Map<JsonBit, JsonBit[]>();
  private readonly known = new Map<JsonBit, Parity>([['0', new Set()]]);
  private readonly driverOf: (net: JsonBit) => JsonCell | undefined;
  private readonly otherwise: (net: JsonBit) => Parity;

  /** `otherwise` gives the parity of a net without a driver. */
  constructor(driverOf: Parities['driverOf'], otherwise: Parities['otherwise'] = (net) => new Set([net])) {
    this.driverOf = driverOf;
    this.otherwise = otherwise;
  }

  of(net: JsonBit, depth = 0): Parity {
    const known = this.known.get(net);
    if (known) return known;
    const cell = this.driverOf(net);
    // A net in a loop meets this entry, and so stands for itself.
    this.known.set(net, cell ? new Set([net]) : this.otherwise(net));
    const operands =
      cell && depth < DEEPEST ? this.operandsOf(cell, cell.connections.Y?.indexOf(net), depth + 1) : undefined;
    const parity = operands && xorOf(operands.map((operand) => this.of(operand, depth + 1)));
    if (parity && parity.size <= MOST_NETS && !parity.has(net)) {
      this.known.set(net, parity);
      this.operands.set(net, operands);
    }
    return this.known.get(net) as Parity;
  }

  private operandsOf(cell: JsonCell, bit: number, depth: number): JsonBit[] | undefined {
    const { type, connections } = cell;
    const on = (pin: string): JsonBit => resized(operandOn(cell, pin), bit + 1)[bit];
    switch (type) {
      case '$pos':
        return [on('A')];
      case '$not':
        return [on('A'), '1'];
      case '$xor':
        return [on('A'), on('B')];
      case '$xnor':
        return [on('A'), on('B'), '1'];
      case '$reduce_xor':
        return bit === 0 ? connections.A : [];
      case '$reduce_xnor':
        return bit === 0 ? [...connections.A, '1'] : [];
      case '$and':
        return [on('A'), on('B')].includes('0')
          ? []
          : on('A') === '1'
            ? [on('B')]
            : on('B') === '1'
              ? [on('A')]
              : undefined;
      case '$mux': {
        // Between a net and its complement, a multiplexer is an XOR.
        const difference = xorOf([on('A'), on('B')].map((leg) => this.of(leg, depth)));
        return difference.size === 0
          ? [on('A')]
          : difference.size === 1 && difference.has('1')
            ? [on('A'), connections.S[0]]
            : undefined;
      }
    }
    return undefined;
  }
}
