import { decodeCircuit } from '../../db/decode.ts';
import type { Circuit } from '../../engine/network/circuit.ts';
import { exhaustiveVectors, literalVectors, simulateAig, vectorBit } from '../../engine/network/simulate.ts';
import type { TruthTable } from '../api.ts';
import { fitsTable, tableRefusal } from '../limits.ts';

export function truthTable(logic: Uint8Array): TruthTable {
  return tableOf(decodeCircuit(logic));
}

export function tableOf({ ports: { inputs, outputs, latches }, aig, values, cares }: Circuit): TruthTable {
  if (!fitsTable({ inputs: inputs.length, outputs: outputs.length, latches: latches.length })) throw tableRefusal();
  const nodes = simulateAig(aig, exhaustiveVectors(inputs.length));
  const [value, care] = [values, cares].map((literals) => literalVectors(nodes, literals));
  const rows = Array.from({ length: 2 ** inputs.length }, (_, count) => {
    // People write the first input highest, and the simulator has it lowest.
    const row = inputs.reduce((reversed, _, bit) => (reversed << 1) | ((count >> bit) & 1), 0);
    return outputs
      .map((_, output) => (vectorBit(care, output, row) ? Number(vectorBit(value, output, row)) : '-'))
      .join('');
  });
  return { inputs, outputs, rows };
}
