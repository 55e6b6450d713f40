import type { JsonBit } from './yosys-json.ts';

/** A sum of weighted products of nets, each of which is 0 or 1. Two are equal functions only if their weights are equal. */
export class Polynomial {
  /** By the product's nets in order, with commas between them. The constant's key is empty. */
  private readonly weights = new Map<string, bigint>();

  static constant(value: bigint): Polynomial {
    return new Polynomial().addTerm('', value);
  }

  static of(bit: JsonBit): Polynomial {
    return bit === '0' || bit === '1' ? Polynomial.constant(BigInt(bit)) : new Polynomial().addTerm(`n${bit}`, 1n);
  }

  static sum(parts: Iterable<readonly [weight: bigint, part: Polynomial]>): Polynomial {
    const total = new Polynomial();
    for (const [factor, { weights }] of parts) for (const [key, weight] of weights) total.addTerm(key, factor * weight);
    return total;
  }

  minus(other: Polynomial): Polynomial {
    return Polynomial.sum([
      [1n, this],
      [-1n, other],
    ]);
  }

  times(other: Polynomial): Polynomial {
    const product = new Polynomial();
    for (const [ours, weight] of this.weights) {
      for (const [theirs, factor] of other.weights) {
        const key = ours && theirs ? [...new Set(`${ours},${theirs}`.split(','))].sort().join() : ours || theirs;
        product.addTerm(key, weight * factor);
      }
    }
    return product;
  }

  /** It is never less than the first, nor more than the second. */
  bounds(): [bigint, bigint] {
    let [least, most] = [0n, 0n];
    for (const [key, weight] of this.weights) {
      if (key === '' || weight < 0n) least += weight;
      if (key === '' || weight > 0n) most += weight;
    }
    return [least, most];
  }

  /** Whether its lowest `width` bits are always those of another. */
  equals(other: Polynomial, width = Infinity): boolean {
    const { weights } = this.minus(other);
    return [...weights.values()].every((weight) => width < Infinity && BigInt.asUintN(width, weight) === 0n);
  }

  private addTerm(key: string, weight: bigint): this {
    const total = (this.weights.get(key) ?? 0n) + weight;
    if (total === 0n) this.weights.delete(key);
    else this.weights.set(key, total);
    return this;
  }
}
