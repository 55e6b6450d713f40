import { expect, test } from 'vitest';
import { withFittedFlipFlops } from '../../../db/former-flip-flops.ts';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { checkFabric, parseFabric } from '../../../engine/formats/fabric/parse-fabric.ts';
import { decodeText } from '../../../engine/formats/source.ts';
import { countCells } from '../../../engine/targets/area.ts';
import { primitiveOf } from '../../../engine/fabric/primitives.ts';
import { MUX_TABLE } from '../../../engine/network/netlist.ts';

const lut = (table, ...fanins) => ({ kind: 'lut', fanins, table });
const pfumx = { kind: 'dedicated-mux', fanins: [3, 4, 0], table: MUX_TABLE, tier: 0 };

test('a LUT has all its bits, and its unused pins have no signal', () => {
  expect(primitiveOf(lut(0b10n, 5), fabricNamed('ice40'))).toEqual({
    name: 'SB_LUT4',
    inputs: [{ pin: 'I0', signal: 5 }, { pin: 'I1' }, { pin: 'I2' }, { pin: 'I3' }],
    output: 'O',
    init: { parameter: 'LUT_INIT', table: 0xaaaan, literal: "16'hAAAA" },
  });
  expect(primitiveOf(lut(1n), fabricNamed('gowin'))).toMatchObject({ name: 'LUT1', init: { literal: "2'h3" } });
  expect(primitiveOf(lut(1n, 0, 1, 2), fabricNamed('lut6'))).toMatchObject({
    name: 'LUT3',
    init: { literal: "8'h01" },
  });
});

test("cells are counted by the fabric's names, with the LUTs that fit its flip-flops", () => {
  const netlist = { inputCount: 3, cells: [lut(6n, 1, 2), lut(1n, 1), pfumx], outputs: [5] };
  expect(Object.entries(countCells(netlist, fabricNamed('xilinx7'))).flat()).toEqual([
    'LUT1',
    1,
    'LUT2',
    1,
    'MUXF7',
    1,
  ]);
  const latch = { name: 'q', initial: 'zero', trigger: 'rising', clock: 'c', enable: { net: 'e', activeHigh: false } };
  const ports = { name: 'm', inputs: ['c', 'e'], outputs: [], latches: [latch], controls: [] };
  expect(countCells(netlist, fabricNamed('ecp5'), ports)).toEqual({ LUT4: 2, PFUMX: 1, TRELLIS_FF: 1 });
  const fitted = withFittedFlipFlops({ ports, netlist }, fabricNamed('gowin'));
  expect(countCells(fitted.netlist, fabricNamed('gowin'), fitted.ports)).toEqual({
    LUT1: 2,
    LUT2: 1,
    MUX2_LUT5: 1,
    DFFE: 1,
  });
});

test('a description needs only a name and a size, and every built-in one would pass', async () => {
  const bytes = Buffer.from('\uFEFF{"name": "mine", "lutSize": 5}');
  expect(await parseFabric(decodeText({ name: 'mine.json', bytes }))).toEqual({
    name: 'mine',
    summary: '5-input LUTs',
    cell: 'lut',
    lutSize: 5,
  });
  for (const name of ['ice40', 'ecp5', 'xilinx7', 'gowin']) {
    const copy = { ...fabricNamed(name), name: 'copy', carry: undefined, hasLogicCells: undefined, buffers: undefined };
    expect(await parseFabric(JSON.stringify(copy))).toEqual(copy);
  }
});

const table = { name: 'T', inputs: ['A', 'B'], output: 'Y' };
const pick = { name: 'M', whenZero: 'A', whenOne: 'B', select: 'S', output: 'Y' };

test.each([
  [{ lutSize: undefined }, 'lutSize: this field is missing'],
  [{ lutSize: 9 }, /lutSize: .*8/],
  [{ name: 'ecp5' }, 'name: a built-in fabric has this name'],
  [{ lutsize: 2 }, '"lutsize"'],
  [{ luts: [{ ...table, inputs: ['A'] }] }, 'luts: the widest must have lutSize inputs'],
  [{ luts: [{ ...table, output: 'A' }] }, 'luts[0]: two pins have the same name'],
  [{ luts: [{ ...table, name: 'a b' }] }, 'luts[0].name: must be a plain Verilog name'],
  [{ muxes: [pick] }, 'muxes: dedicated multiplexers need luts'],
  [{ luts: [table], muxes: [pick, pick] }, 'two cells have the same name'],
])('refuses %j', async (change, message) => {
  await expect(checkFabric({ name: 'mine', lutSize: 2, ...change }, 'mine.json')).rejects.toThrow(message);
});

test('bad JSON is placed on its line', async () => {
  await expect(parseFabric('{\n"name": "mine"\n"lutSize": 2}', 'mine.json')).rejects.toThrow(
    'mine.json:3: not valid JSON',
  );
});
