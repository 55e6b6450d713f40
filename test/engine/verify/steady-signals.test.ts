import { expect, test } from 'vitest';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { Aig, TRUE } from '../../../engine/network/aig.ts';
import { listedNetwork } from '../../../engine/network/circuit.ts';
import { exhaustiveVectors, firstOne, literalVectors, simulateAig } from '../../../engine/network/simulate.ts';
import { runScript, SCRIPTS } from '../../../engine/optimize/scripts.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { proofRefuter } from '../../../engine/verify/proof-solver.ts';
import { evaluateCells, SteadySignals } from '../../../engine/verify/steady-signals.ts';
import { randomCircuit } from '../../support/circuits.ts';

test('a signal stands for a gate only if it has its value and is as steady, on every row', () => {
  const found = { matches: 0, hazards: 0 };
  for (const seed of range(30)) {
    const gates = listedNetwork(randomCircuit(seed, { inputs: 6, outputs: 5, gates: 70 }));
    const optimised = runScript(gates, SCRIPTS.full, { keepDepth: false, budget: new Budget() });
    const netlist = mapToLuts(optimised, { lutSize: 3, goal: 'area' });
    const aig = new Aig(12);
    const inputs = range(6).map((at) => ({ value: aig.input(at), care: at < 5 ? aig.input(6 + at) : TRUE }));
    const steady = new SteadySignals(gates, netlist, aig, inputs, proofRefuter(aig, new Budget()));
    const exact = evaluateCells(netlist, aig, inputs);
    const isNever = (literals) => firstOne(literalVectors(simulateAig(aig, exactRows), literals)) < 0;
    const exactRows = exhaustiveVectors(12);
    const shortfalls = (claimed, real, flip = 0) => [
      aig.xor(claimed.value, real.value ^ flip),
      aig.and(claimed.care, real.care ^ 1),
    ];
    const claims = [...steady.matches].flatMap(([node, signals]) =>
      signals.flatMap(({ signal, flip }) => shortfalls(steady.gateOf(2 * node), exact[signal], flip)),
    );
    expect(isNever(claims), `seed ${seed}`).toBe(true);
    expect(isNever(steady.signals.flatMap((bit, signal) => shortfalls(bit, exact[signal]))), `seed ${seed}`).toBe(true);
    found.matches += steady.matches.size;
    found.hazards += gates.outputs.filter(
      (output, at) => !isNever(shortfalls(steady.gateOf(output), exact[netlist.outputs[at]])),
    ).length;
  }
  // Both kinds of signal have been met.
  expect(found.matches).toBeGreaterThan(30);
  expect(found.hazards).toBeGreaterThan(3);
});
