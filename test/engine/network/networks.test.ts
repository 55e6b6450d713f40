import { describe, expect, it } from 'vitest';
import { listedNetwork } from '../../../engine/network/circuit.ts';
import { aigToNetlist, netlistToAig } from '../../../engine/network/convert.ts';
import { LutBuilder, tidyLuts } from '../../../engine/network/lut-builder.ts';
import { netlistSize } from '../../../engine/network/netlist.ts';
import { exhaustiveVectors, simulateNetlist, vectorBit } from '../../../engine/network/simulate.ts';
import { range } from '../../../engine/support/arrays.ts';
import { evaluate, firstMismatch, randomCircuit, rowBits } from '../../support/circuits.ts';

describe('networks', () => {
  it.each(range(20))('keeps the function of circuit %i through every conversion', (seed) => {
    const circuit = randomCircuit(seed, { dontCares: false, outputs: 8 });
    const gates = aigToNetlist(listedNetwork(circuit));
    const luts = tidyLuts(gates);
    for (const logic of [gates, luts, netlistToAig(luts)]) expect(firstMismatch(circuit, logic)).toBeUndefined();
    const vectors = simulateNetlist(luts, exhaustiveVectors(6));
    for (const row of range(64)) {
      expect(luts.outputs.map((output) => vectorBit(vectors, output, row))).toEqual(evaluate(luts, rowBits(row, 6)));
    }
  });

  it('makes no LUT for a wire, a constant or a repeat, and one for an inverter', () => {
    const builder = new LutBuilder(2);
    const [a, b] = [builder.input(0), builder.input(1)];
    const and = builder.lut([a, b], 0b1000n);
    expect(builder.lut([b ^ 1, a ^ 1], 0b1110n)).toBe(and ^ 1);
    expect(builder.lut([a, b], 0b1010n)).toBe(a);
    expect(builder.lut([a, a ^ 1], 0b0110n)).toBe(1);
    expect(netlistSize(builder.finish([and, a, 1, b ^ 1, and ^ 1]))).toEqual({ cells: 3, depth: 1 });
  });
});
