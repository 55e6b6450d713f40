import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { estimateOf } from '../../../engine/flow/estimate.ts';
import { writeNetlist } from '../../../engine/formats/write.ts';
import { verifyNetlist } from '../../../engine/verify/verify-netlist.ts';
import { mapFor, verifyText, writtenModule } from '../../support/designs.ts';
import { exportText, readVerilog, VENDORS } from '../../support/hdl.ts';

const FORKS = readFileSync(new URL('designs/forks.v', import.meta.url), 'utf8');

/** For each carry that goes on in a chain, the other pins and ports on its net. */
function besideCarries({ cells, ports }) {
  const readers = cells.flatMap(({ type, connections, port_directions: directions }) =>
    Object.entries(connections).flatMap(([pin, bits]) =>
      directions[pin] === 'input' ? bits.map((bit) => ({ bit, name: `${type}.${pin}` })) : [],
    ),
  );
  readers.push(...Object.values(ports).flatMap(({ bits }) => bits.map((bit) => ({ bit, name: 'port' }))));
  const carries = cells.flatMap(({ connections: { CO, COUT } }) => (CO ?? COUT)?.slice(-1) ?? []);
  return carries.flatMap((carry) => {
    const names = readers.filter(({ bit }) => bit === carry).map(({ name }) => name);
    const next = names.findIndex((name) => /\.(CI|CIN|CYINIT)$/.test(name));
    return next < 0 ? [] : [names.toSpliced(next, 1).join()];
  });
}

describe.each(VENDORS)('%s', (fabric) => {
  test('a carry inside a chain goes to the next bit and nowhere else', async () => {
    const { circuit, design, run } = await mapFor(fabric, FORKS);
    expect(run.proof).toBe('proved');
    expect(run.ports.removed).toHaveLength(5);
    const others = besideCarries(await writtenModule(design));
    expect(others.length).toBeGreaterThan(20);
    expect(others.filter((names) => names !== '' && names !== 'SB_LUT4.I3')).toEqual([]);
    expect((await verifyText(circuit, await exportText('json', design), 'json')).status).toBe('proved');
  });
});

test('counters with the same low bits are as fast as one alone, and share those bits', async () => {
  const counters = (second) => `module m (input clock, load, output y, z); reg [15:0] a = 0, b = 0;
    always @(posedge clock) begin a <= load ? 16'h0128 : a - 1; b <= load ? 16'h0a08 : b - 1; end
    assign y = a[15], z = ${second}; endmodule`;
  const [one, both] = [await mapFor('ice40', counters('0')), await mapFor('ice40', counters('b[15]'))];
  const [alone, shared] = [one, both].map(({ design }) => estimateOf(design));
  expect(both.run.ports.latches).toHaveLength(27);
  expect(shared.clocks[0].megahertz).toBeGreaterThan(0.95 * alone.clocks[0].megahertz);
  expect(shared.area).toBeLessThan(2 * alone.area);
});

/** A finished netlist in which the first carry feeds the second cell, and the third directly or through a LUT. */
function forkedNetlist(fabric, throughLut) {
  const cell = (type, inputs, outputs, parameters = {}) => {
    const directions = [inputs, outputs].flatMap((pins, side) =>
      Object.keys(pins).map((pin) => [pin, side ? 'output' : 'input']),
    );
    const connections = Object.entries({ ...inputs, ...outputs }).map(([pin, bit]) => [pin, [bit].flat()]);
    return {
      type,
      parameters,
      port_directions: Object.fromEntries(directions),
      connections: Object.fromEntries(connections),
    };
  };
  const buffer =
    (type, input, output, parameter = 'INIT') =>
    (from, to) =>
      cell(type, { [input]: from }, { [output]: to }, { [parameter]: '1010101010101010' });
  const [carry, lut] = {
    ice40: [(a, CI, CO) => cell('SB_CARRY', { I0: a, I1: 2, CI }, { CO }), buffer('SB_LUT4', 'I0', 'O', 'LUT_INIT')],
    ecp5: [(a, CIN, COUT) => cell('CCU2C', { A0: a, CIN }, { COUT }), buffer('LUT4', 'A', 'Z')],
    gowin: [
      (a, CIN, COUT) => cell('ALU', { I0: a, I1: 2, I3: '1', CIN }, { COUT }, { ALU_MODE: '10' }),
      buffer('LUT4', 'I0', 'F'),
    ],
    xilinx7: [
      (a, CYINIT, out) => cell('CARRY4', { S: [a, a, a, a], CYINIT }, { CO: [out + 10, out + 20, out + 30, out] }),
      buffer('LUT4', 'I0', 'O'),
    ],
  }[fabric];
  const cells = {
    first: carry(3, '0', 6),
    second: carry(4, 6, 7),
    third: carry(5, throughLut ? 9 : 6, 8),
    lut: lut(throughLut ? 6 : 5, 9),
  };
  const ports = {
    a: { direction: 'input', bits: [2, 3, 4, 5] },
    y: { direction: 'output', bits: [7, 8, ...(throughLut ? [] : [9])] },
  };
  return JSON.stringify({ modules: { top: { ports, cells } } });
}

test.each(VENDORS)('a given netlist for %s loses its forks, and gains none', async (fabric) => {
  for (const throughLut of [false, true]) {
    const { circuit, design, run } = await mapFor(fabric, forkedNetlist(fabric, throughLut), {}, 'given.json');
    expect([run.proof, run.cells]).toEqual(['proved', 1]);
    expect(besideCarries(await writtenModule(design))).toEqual([expect.stringMatching(/^(SB_)?LUT\d\.\w+$/)]);
    expect((await verifyText(circuit, await exportText('json', design), 'json')).status).toBe('proved');
    if (throughLut) continue;
    const { warnings } = await writeNetlist('json', { ...design, ports: circuit.ports, netlist: circuit.given });
    expect(warnings).toEqual([expect.stringMatching(/'first' hands its carry to more than one chain/)]);
  }
});

test("another family's carry cells become logic", async () => {
  const { circuit, design, run } = await mapFor('ecp5', forkedNetlist('ice40', false), {}, 'given.json');
  expect([circuit.ports.hardCells, run.proof]).toEqual([undefined, 'proved']);
  const { circuit: source } = await readVerilog(
    'module top (input [3:0] a, output [2:0] y); assign y = {a[3], a[0] & (a[1] | a[3]), a[0] & (a[1] | a[2])}; endmodule',
  );
  expect((await verifyNetlist(source, design)).status).toBe('proved');
});
