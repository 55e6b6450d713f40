import { Aig, compact, FALSE } from '../../engine/network/aig.ts';
import { listedNetwork } from '../../engine/network/circuit.ts';
import { exhaustiveVectors, literalVectors, simulateAig } from '../../engine/network/simulate.ts';
import { range } from '../../engine/support/arrays.ts';
import { randomCircuit } from './circuits.ts';

/** A seeded, fully specified network of 2 to 12 inputs. */
export function someNetwork(seed) {
  const shape = { inputs: 2 + (seed % 11), outputs: 1 + (seed % 7), gates: 20 + 15 * (seed % 9), dontCares: false };
  return listedNetwork(randomCircuit(seed, shape));
}

export function rippleAdder(bits) {
  const aig = new Aig(2 * bits);
  let carry = FALSE;
  const sums = range(bits).map((bit) => {
    const [a, b] = [aig.input(2 * bit), aig.input(2 * bit + 1)];
    const sum = aig.xor(aig.xor(a, b), carry);
    carry = aig.or(aig.and(a, b), aig.and(carry, aig.or(a, b)));
    return sum;
  });
  return compact({ aig, outputs: [...sums, carry] });
}

/** Whether two networks agree on every row. */
export function sameFunction(...networks) {
  const rows = exhaustiveVectors(networks[0].aig.inputCount);
  const [a, b] = networks.map(({ aig, outputs }) => literalVectors(simulateAig(aig, rows), outputs).bits);
  return a.length === b.length && a.every((word, at) => word === b[at]);
}
