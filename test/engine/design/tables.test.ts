import { expect, test } from 'vitest';
import { exhaustiveVectors, simulateNetlist, vectorBit } from '../../../engine/network/simulate.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { mapFor } from '../../support/designs.ts';

const random = new Random(4);
const [FIRST, SECOND] = [0, 1].map(() => range(64).map(() => random.below(64)));

const asCase = (words, index, result) =>
  `always @* case (${index}) ${words.map((word, at) => `${at}: ${result} = ${word};`).join(' ')} endcase`;
const asChoices = (words, index, result) =>
  `always @* ${result} = ${words.map((word, at) => `${index} == ${at} ? ${word} : `).join('')}0;`;

test.each([asCase, asChoices])(
  'two tables in a row take no more LUTs than their Shannon expansions: %#',
  async (table) => {
    const { run } = await mapFor(
      'ice40',
      `module top(input clk, input [5:0] a, output reg [5:0] q); reg [5:0] x, y;
      ${table(FIRST, 'a', 'x')} ${table(SECOND, 'x', 'y')} always @(posedge clk) q <= y; endmodule`,
    );
    // Each bit takes four LUTs for its cofactors, and three to pick one.
    expect([run.proof, run.cells <= 12 * 7]).toEqual(['proved', true]);
    const { netlist, ports } = run;
    const signals = simulateNetlist(netlist, exhaustiveVectors(netlist.inputCount));
    const numberOf = (bits, row) => bits.reduce((sum, signal, at) => sum + (vectorBit(signals, signal, row) << at), 0);
    const latches = ports.latches.map(({ name }) => name);
    const index = range(6).map((bit) => ports.inputs.indexOf(`a[${bit}]`));
    const next = range(6).map((bit) => netlist.outputs[ports.outputs.length + latches.indexOf(`q[${bit}]`)]);
    for (const row of range(1 << ports.inputs.length))
      expect(numberOf(next, row)).toBe(SECOND[FIRST[numberOf(index, row)]]);
  },
);
