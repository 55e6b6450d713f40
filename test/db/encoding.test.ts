import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeCircuit, decodeNetlist } from '../../db/decode.ts';
import { encodeCircuit, encodeNetlist, pack } from '../../db/encode.ts';
import { MUX_TABLE } from '../../engine/network/netlist.ts';
import { evaluateAig, plainPorts, randomCircuit, rowBits } from '../support/circuits.ts';

const STORED = {
  fabric: 'ecp5',
  ports: {
    ...plainPorts(2, 2),
    latches: [
      {
        name: 'q',
        dataName: 'd',
        initial: 'one',
        trigger: 'falling',
        clock: 'x0',
        enable: { net: 'x1', activeHigh: false },
        reset: { net: 'r', activeHigh: true, value: true, asynchronous: true },
      },
    ],
    controls: ['r'],
    buses: [{ name: 'y', direction: 'output', left: -1, right: 0, bits: [0, 1], signed: true }],
    declared: [{ name: 'x0', direction: 'input', bit: 0 }],
  },
  netlist: {
    inputCount: 3,
    cells: [
      { kind: 'constant', fanins: [], table: 1n },
      { kind: 'lut', fanins: [0, 1, 2, 3, 0, 1, 2, 3], table: (1n << 255n) | 5n },
      { kind: 'and', fanins: [0, 4], table: 4n },
      { kind: 'inverter', fanins: [5], table: 1n },
      { kind: 'mux', fanins: [4, 5, 0], table: MUX_TABLE },
      { kind: 'dedicated-mux', fanins: [6, 7, 1], table: MUX_TABLE, tier: 1 },
    ],
    outputs: [8, 0, 3, 7],
  },
};

test('a netlist comes back with every kind of cell and port', () => {
  expect(decodeNetlist(encodeNetlist(STORED))).toEqual(STORED);
});

test("circuits come back with the same values and don't cares", () => {
  for (let seed = 0; seed < 10; seed++) {
    const circuit = randomCircuit(seed);
    const rowsOf = ({ aig, values, cares }) =>
      Array.from({ length: 64 }, (_, row) => evaluateAig(aig, [...values, ...cares], rowBits(row, 6)));
    expect(rowsOf(decodeCircuit(encodeCircuit(circuit)))).toEqual(rowsOf(circuit));
  }
});

test.each([
  ['a cell that reads itself', (record) => (record.fanins[0] = 4)],
  ['a negative fan-in', (record) => (record.fanins[0] = -1)],
  ['too few fan-ins', (record) => record.fanins.pop()],
  ['an unknown kind', (record) => (record.kinds[1] = 9)],
  ['a multiplexer with another table', (record) => (record.tables[5] = 'ac')],
  ['a table that is no number', (record) => (record.tables[1] = 'xyz')],
  ['an undriven output', (record) => (record.outputs[0] = 9)],
  ['a missing output', (record) => record.outputs.pop()],
])('%s is damage', (_, spoil) => {
  const record = JSON.parse(gunzipSync(encodeNetlist(STORED)).toString());
  spoil(record);
  expect(() => decodeNetlist(pack(record))).toThrow('damaged');
});

test('a flipped bit in a blob is damage', () => {
  const bytes = encodeCircuit(randomCircuit(1));
  bytes[bytes.length >> 1] ^= 1;
  expect(() => decodeCircuit(bytes)).toThrow('damaged');
});
