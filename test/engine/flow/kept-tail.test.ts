import { expect, it } from 'vitest';
import { keepBlindTail, keepTail } from '../../../engine/flow/kept-tail.ts';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { Aig } from '../../../engine/network/aig.ts';
import { fullySpecified, listedNetwork } from '../../../engine/network/circuit.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { evaluate, evaluateAig, firstMismatch, plainPorts, randomCircuit } from '../../support/circuits.ts';
import { multiplier, product } from '../../support/multiplier.ts';

/** A product, and a flag that is passed on where a·b and b·a agree: always, which SAT cannot show. */
function checkedProduct(bits) {
  const aig = new Aig(2 * bits);
  const [a, b] = [0, bits].map((first) => range(bits).map((bit) => aig.input(first + bit)));
  const [one, other] = [multiplier(aig, a, b), multiplier(aig, b, a)];
  let flag = one.at(-1);
  for (const step of range(20)) flag = aig.xor(flag, a[step % bits]);
  for (const bit of range(8)) flag = aig.and(flag, aig.xor(one[bits - bit], other[bits - bit]) ^ 1);
  const outputs = [...one, flag];
  return { ...fullySpecified({ aig, outputs }), ports: plainPorts(2 * bits, outputs.length) };
}

it('joins any tail to a netlist of its head', () => {
  for (const seed of range(30)) {
    const network = listedNetwork(randomCircuit(seed, { inputs: 7, outputs: 5, gates: 50 }));
    const gates = range(network.aig.nodeCount).slice(network.aig.firstAnd + (seed % 10));
    const { head, attach } = keepTail(network, gates);
    const netlist = attach(mapToLuts(listedNetwork(head), { lutSize: 4, goal: 'area' }));
    expect(firstMismatch(fullySpecified(network), netlist)).toBeUndefined();
  }
});

it('keeps nothing of a plain multiplier', async () => {
  expect(await keepBlindTail(fullySpecified(product(22)))).toBeUndefined();
});

it('keeps a run of gates that SAT cannot settle, where depth is free', async () => {
  const circuit = checkedProduct(20);
  const stagesOf = async (options) => {
    const run = await mapCircuit(circuit, { ...options, time: 0.01, verify: false });
    const random = new Random(1);
    for (const row of range(50).map(() => range(40).map(() => random.chance(0.7))))
      expect(evaluate(run.netlist, row)).toEqual(evaluateAig(circuit.aig, circuit.values, row));
    return run.stages.map(({ name }) => name);
  };
  expect(await stagesOf({ objective: 'area' })).toContain('kept gates');
  expect(await stagesOf({ objective: 'depth' })).not.toContain('kept gates');
});
