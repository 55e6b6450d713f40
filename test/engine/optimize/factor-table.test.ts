import { describe, expect, it } from 'vitest';
import { matchNpn, npnClass } from '../../../engine/logic/npn.ts';
import { tableFromRows, tableFromWords } from '../../../engine/logic/table.ts';
import { Aig, aigDepth, compact } from '../../../engine/network/aig.ts';
import { exhaustiveVectors, literalVectors, simulateAig } from '../../../engine/network/simulate.ts';
import { factorForDepth, factorTable, randomFactoring } from '../../../engine/optimize/factor-table.ts';
import { buildStructure, structuresOf } from '../../../engine/optimize/structures.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { someNetwork } from '../../support/networks.ts';

function tableOf({ aig, outputs }) {
  return tableFromWords(
    literalVectors(simulateAig(aig, exhaustiveVectors(aig.inputCount)), outputs).bits,
    0,
    aig.inputCount,
  );
}

function built(build, table, variables) {
  const aig = new Aig(variables);
  return compact({
    aig,
    outputs: [
      build(
        aig,
        table,
        range(variables).map((index) => aig.input(index)),
      ),
    ],
  });
}

describe.each([
  ['factorTable', factorTable],
  ['randomFactoring', randomFactoring(new Random(1))],
  ['factorForDepth', factorForDepth],
])('%s', (_, build) => {
  it('builds every function of up to three variables', () => {
    for (const variables of range(4)) {
      for (const table of range(1 << (1 << variables)).map(BigInt))
        expect(tableOf(built(build, table, variables))).toBe(table);
    }
  });

  it('builds random and structured functions of up to twelve variables', () => {
    for (let seed = 0; seed < 120; seed++) {
      const random = new Random(seed);
      const variables = 4 + (seed % 6);
      const density = random.fraction();
      const table = tableFromRows(variables, () => random.chance(density));
      expect(tableOf(built(build, table, variables))).toBe(table);
      const network = someNetwork(seed);
      expect(tableOf(built(build, tableOf(network), network.aig.inputCount))).toBe(tableOf(network));
    }
  });
});

it('takes one gate for each AND and three for each XOR of a decomposable function', () => {
  const table = tableFromRows(6, (row) => ((row & 9) === 9) !== ((row & 18) === 2) || (row & 36) === 0);
  expect(built(factorTable, table, 6).aig.andCount).toBe(7);
});

it('puts a late fan-in next to the output', () => {
  const aig = new Aig(14);
  const inputs = range(14).map((index) => aig.input(index));
  const late = inputs.slice(5).reduce((a, b) => aig.and(a, b));
  const output = factorForDepth(aig, 1n << 63n, [late, ...inputs.slice(0, 5)]);
  expect(aigDepth({ aig, outputs: [output] })).toBe(9);
});

it('has right structures for each of the 222 NPN classes', () => {
  const classes = new Set(range(1 << 16).map((table) => npnClass(matchNpn(table))));
  expect(classes.size).toBe(222);
  for (const table of classes) {
    for (const structure of structuresOf(table)) {
      const build = (aig, _, inputs) => buildStructure(aig, structure, Int32Array.of(0, ...inputs, ...structure));
      expect(tableOf(built(build, table, 4))).toBe(BigInt(table));
    }
  }
});
