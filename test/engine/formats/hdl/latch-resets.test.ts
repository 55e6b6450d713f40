import { describe, expect, test } from 'vitest';
import { mapFor, verifyText, writtenModule } from '../../../support/designs.ts';
import { exportText } from '../../../support/hdl.ts';

// Each latch has its controls and its data on inputs of their own, so any LUT before one of its pins could race.
const SOURCE = `module top(input clear, set_n, open, pick, input [2:0] d, output reg cleared, set, picked);
  always @* if (clear) cleared = 0; else if (open) cleared = d[0];
  always @* if (!set_n) set = 1; else if (open) set = d[1];
  always @* if (open) picked = pick ? 1'b0 : d[2];
endmodule`;

/** The inputs that each pin of the cell behind an output depends on, through at most one LUT. */
function pinsBefore({ cells, ports }, output) {
  const names = new Map(Object.entries(ports).flatMap(([name, { bits }]) => bits.map((bit) => [bit, name])));
  const pins = (cell, direction) =>
    Object.entries(cell.connections).filter(([pin]) => cell.port_directions[pin] === direction);
  const driverOf = (bit) => cells.find((cell) => pins(cell, 'output').some(([, bits]) => bits[0] === bit));
  const inputsOf = (bit) =>
    names.has(bit)
      ? [names.get(bit)]
      : driverOf(bit)
        ? pins(driverOf(bit), 'input').map(([, [one]]) => names.get(one))
        : [];
  const latch = driverOf(ports[output].bits[0]);
  const read = pins(latch, 'input').map(([pin, [bit]]) => [pin, inputsOf(bit).filter(Boolean).sort().join()]);
  return Object.fromEntries(read.filter(([, inputs]) => inputs));
}

describe.each(['design.v', 'design.sv'])("a latch's reset in %s", (name) => {
  test('goes to the reset pin, and stays out of the gate and the data', async () => {
    const { design } = await mapFor('xilinx7', SOURCE, {}, name);
    const module = await writtenModule({ ...design, ioBuffers: false });
    expect(['cleared', 'set', 'picked'].map((output) => pinsBefore(module, output))).toEqual([
      { CLR: 'clear', G: 'open', D: 'd' },
      { PRE: 'set_n', G: 'open', D: 'd' },
      { G: 'open', D: 'd,pick' },
    ]);
  });

  test('is a pin of the one LUT that stands in for the latch', async () => {
    const { design } = await mapFor('ice40', SOURCE, {}, name);
    const pins = pinsBefore(await writtenModule(design), 'cleared');
    expect(Object.values(pins).sort()).toEqual(['clear', 'cleared', 'd', 'open']);
  });

  test('is read back from a generic export as it was', async () => {
    const { circuit, design } = await mapFor('lut4', SOURCE, {}, name);
    expect((await verifyText(circuit, await exportText('verilog', design), 'verilog')).status).toBe('proved');
  });
});

test.each([
  ['ecp5', 'design.v', '@(posedge clock, posedge clear)'],
  ['gowin', 'design.sv', '@*'],
])('on %s a start that the reset rules out is refused at its line', async (fabric, name, events) => {
  const source = `module top(input clock, clear, open, d, output reg q = 1);
    always ${events} if (clear) q <= 0; else if (open) q <= d;
  endmodule`;
  await expect(mapFor(fabric, source, {}, name)).rejects.toThrow(`${name}:2: on ${fabric}, 'q' can only start at`);
});
