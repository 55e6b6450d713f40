import { describe, expect, test } from 'vitest';
import { readNetlist } from '../../../engine/formats/read.ts';
import { netlistSize } from '../../../engine/network/netlist.ts';
import { range } from '../../../engine/support/arrays.ts';
import { evaluate } from '../../support/circuits.ts';
import { columnsOf, fileOf, read, readColumns } from '../../support/formats.ts';

describe('BLIF', () => {
  const head = '.model m / .inputs a b / .outputs y / ';

  test.each([
    ['off-set rows', '.names a b y / 00 0', '0111'],
    ['logic beside its state table', '.start_kiss / .i 2 / 0- A B 1 / .end_kiss / .code A 0 / .conn b y', '0101'],
    ['no rows', '.names a b y', '0000'],
    ['a lone 1', '.names y / 1', '1111'],
    ['a use before its definition, on a continued line', '.names t \\ / b y / 11 1 / .names a t / 0 1', '0100'],
    ["Yosys's extensions", '.names a $true $false t / 110 1 / .cname c / .attr k "v" / .param p 1 / .conn t y', '0011'],
    [
      '.exdc with inner names of its own',
      '.names a t / 1 1 / .conn t y / .exdc / .names b t / 1 1 / .conn t y',
      '0-1-',
    ],
    [
      'a later model',
      '.subckt n q=a p=b r=y / .end / .model n / .inputs p q / .outputs r / .names p q r / 10 1',
      '0100',
    ],
  ])('reads %s', async (_, body, column) => {
    expect(await readColumns('t.blif', head + body)).toEqual([column]);
  });

  test('keeps latches, and tells an input clock, a declared one and a computed one apart', async () => {
    const latches = '.clock c / .latch a p / .latch p q 1 / .latch q r fe b 2 / .latch r s ah c / .latch s y re g 0';
    const { ports } = (await read('t.blif', `${head}${latches} / .names a b g / 11 1`)).circuit;
    expect(ports.latches.map(({ name, initial, trigger, clock }) => [name, initial, trigger, clock])).toEqual([
      ['p', 'unknown', undefined, undefined],
      ['q', 'one', undefined, undefined],
      ['r', 'free', 'falling', 'b'],
      ['s', 'unknown', 'high', 'c'],
      ['y', 'zero', 'rising', 'g'],
    ]);
    expect(ports.controls).toEqual(['g']);
  });

  test.each([
    ['$_DLATCH_N_', { trigger: 'low', clock: 'b' }],
    ['$_DFF_N_', { trigger: 'falling' }],
    ['$_DFFE_PN_', { enable: { net: 'b', activeHigh: false } }],
    ['$_DFF_PN1_', { reset: { net: 'r', activeHigh: false, value: true, asynchronous: true } }],
    [
      '$_SDFFE_PP0P_',
      { enable: { net: 'b' }, reset: { net: 'r', activeHigh: true, value: false, asynchronous: false } },
    ],
  ])("reads Yosys's %s", async (cell, latch) => {
    const { ports } = (await read('t.blif', `${head}.inputs c r / .subckt ${cell} C=c D=a E=b Q=y R=r`)).circuit;
    expect(ports.latches).toMatchObject([{ name: 'y', clock: 'c', ...latch }]);
  });

  test("reads Yosys's flip-flop whose reset needs its enable", async () => {
    const { circuit } = await read('t.blif', `${head}.subckt $_SDFFCE_PN0P_ C=a D=a E=b Q=y R=a`);
    expect([circuit.ports.latches[0].reset.net, columnsOf(circuit)[2]]).toEqual([
      circuit.ports.controls[0],
      '00110000',
    ]);
  });

  test('warns once of timing lines, and ties undriven nets only when asked', async () => {
    const { circuit, warnings } = await read('t.blif', `${head}.area 3 / .input_arrival a 0 0`, { tieUndriven: true });
    expect(warnings).toEqual([expect.stringMatching(/:4: timing/), expect.stringMatching(/1 undriven net became 0/)]);
    expect(columnsOf(circuit)).toEqual(['0000']);
  });

  test('the top is the first model that no other one uses', async () => {
    const leaves = '.model box / .blackbox / .end / .model n / .inputs p / .outputs q / .names p q / 0 1 / .end / ';
    const { circuit, warnings } = await read('t.blif', `${leaves}${head}.subckt n p=b q=y`);
    expect([columnsOf(circuit), warnings]).toEqual([['1010'], []]);
    expect((await read('t.blif', `${leaves}${head}.conn a y`)).warnings).toEqual([
      expect.stringMatching(/:10: the model 'n' was read, but no model uses 'm' either/),
    ]);
  });

  test.each([
    ['NOT', 'A', (a) => !a],
    ['NAND', 'AB', (a, b) => !(a & b)],
    ['NOR', 'AB', (a, b) => !(a | b)],
    ['XNOR', 'AB', (a, b) => a === b],
    ['ANDNOT', 'AB', (a, b) => a & !b],
    ['ORNOT', 'AB', (a, b) => a | !b],
    ['AOI3', 'ABC', (a, b, c) => !((a & b) | c)],
    ['OAI3', 'ABC', (a, b, c) => !((a | b) & c)],
    ['AOI4', 'ABCD', (a, b, c, d) => !((a & b) | (c & d))],
    ['OAI4', 'ABCD', (a, b, c, d) => !((a | b) & (c | d))],
    ['MUX', 'ABS', (a, b, s) => (s ? b : a)],
    ['NMUX', 'ABS', (a, b, s) => !(s ? b : a)],
    ['MUX8', 'ABCDEFGHSTU', (...pins) => pins[pins[8] + 2 * pins[9] + 4 * pins[10]]],
  ])("reads Yosys's $_%s_", async (gate, names, logic) => {
    const pins = [...names];
    const text = `.inputs ${pins.join(' ')} / .outputs Y / .gate $_${gate}_ ${[...pins, 'Y'].map((pin) => `${pin}=${pin}`).join(' ')}`;
    const rows = range(2 ** pins.length).map((row) => [...row.toString(2).padStart(pins.length, '0')].map(Number));
    expect(await readColumns('t.blif', text)).toEqual([rows.map((row) => Number(logic(...row))).join('')]);
  });

  test('--top picks a model', async () => {
    const text = `${head}.conn a y / .end / .model n / .inputs p / .outputs q / .names p q / 0 1`;
    expect(await readColumns('t.blif', text, { top: 'n' })).toEqual(['10']);
  });

  test.each([
    ['', /^t.blif:3: nothing drives 'y'/],
    ['.names a typo y / 11 1', /^t.blif:4: nothing drives 'typo'/],
    ['.conn a y / .conn b y', /^t.blif:5: 'y' has two drivers.* line 4/],
    ['.names a t y / 11 1 / .conn y t', /^t.blif:6: a combinational loop/],
    ['.names a b y / 11 1 / 00 0', /^t.blif:6: .*all end in 1/],
    ['.names a b y / 11 -', /^t.blif:5: .*\.exdc/],
    ['.names a b y / 1 1', /^t.blif:5: this row should have 2 inputs/],
    ['.subckt ram q=y', /^t.blif:4: the model 'ram' is not defined/],
    ['.subckt ram q=y / .model ram / .outputs q / .blackbox', /^t.blif:4: .*black box/],
    ['.subckt m a=a b=b y=y', /^t.blif:4: .*contains itself/],
    ['.latch a y re', /^t.blif:4: expected \.latch/],
    ['.latch a y re clk 0', /^t.blif:4: the clock 'clk'/],
    ['.start_kiss', /^t.blif:4: \.start_kiss has no \.end_kiss/],
    ['.start_kiss / .i 2 / 0- A B 1 / .end_kiss', /^t.blif:4: .*encode the states first/],
    ['.gate nand2 a=a b=b O=y', /^t.blif:4: the gate 'nand2' comes from a cell library.*unmap/],
    ['.subckt $add A=a B=b Y=y', /^t.blif:4: .*techmap/],
  ])('refuses %s', async (body, message) => {
    await expect(read('t.blif', head + body)).rejects.toThrow(message);
  });

  test('as a netlist, keeps its LUTs and takes a wide gate apart', async () => {
    const names = range(20)
      .map((index) => `d${index}`)
      .join(' ');
    const lut = await readNetlist([fileOf('t.blif', `${head}.names a b t / 10 1 / .names t u / 0 1 / .conn u y`)]);
    expect(netlistSize(lut.netlist)).toEqual({ cells: 2, depth: 2 });
    const wide = await readNetlist([
      fileOf('t.blif', `.inputs ${names} / .outputs y / .names ${names} y / 0${'1'.repeat(19)} 0`),
    ]);
    expect(
      [0, 1].map(
        (low) =>
          evaluate(
            wide.netlist,
            range(20).map((pin) => pin !== low),
          )[0],
      ),
    ).toEqual([false, true]);
  });
});

describe('AIGER', () => {
  test('reads gates in any order, constants and a partial symbol table', async () => {
    const text = 'aag 7 2 0 3 2 / 14 / 2 / 1 / 7 / 0 / 6 10 2 / 10 15 1 / i1 go now / o1 y / c / i0 no symbol';
    const { circuit } = await read('t.aag', text);
    expect([circuit.ports.inputs, circuit.ports.outputs]).toEqual([
      ['i0', 'go now'],
      ['o0', 'y', 'o2'],
    ]);
    expect(columnsOf(circuit)).toEqual(['1111', '1011', '0000']);
  });

  test('reads binary gates, whatever the extension says', async () => {
    expect(await readColumns('t.aag', Buffer.from('aig 3 2 0 1 1\n7\n\x01\x03c\0\xff', 'latin1'))).toEqual(['1101']);
  });

  test('keeps reset values, and properties as outputs with a warning', async () => {
    const text = 'aag 3 0 3 0 0 1 1 1 1 / 2 4 / 4 6 1 / 6 2 6 / 2 / 3 / 2 / 4 / 5 / 6 / c0 legal';
    const { circuit, warnings } = await read('t.aag', text);
    expect(circuit.ports.latches.map(({ initial }) => initial)).toEqual(['zero', 'one', 'unknown']);
    expect(circuit.ports.outputs).toEqual(['bad0', 'legal', 'justice0_0', 'justice0_1', 'fairness0']);
    expect(circuit.values.slice(0, 5)).toEqual([2, 3, 4, 5, 6]);
    expect(warnings).toEqual([expect.stringMatching(/5 bad-state/)]);
  });

  test.each([
    ['aag 1 1 0 1', /^t.aag:1: expected the header/],
    ['aag 2 1 0 1 0 / 2 / 4', /^t.aag:3: nothing defines the literal 4/],
    ['aag 2 1 0 1 1 / 2 / 2 / 2 1 1', /^t.aag:4: .*defined twice/],
    ['aag 3 1 0 1 2 / 2 / 4 / 4 6 2 / 6 4 2', /^t.aag:\d: a combinational loop/],
    ['aag 1 0 1 0 0 / 2 3 3', /^t.aag:2: a latch resets/],
    ['aag 1 1 0 1 0 / 2 / 2 / i1 b', /^t.aag:4: the symbol/],
    ['aig 3 2 0 1 1 / 6 / \x09\x01', /^t.aag: the AND gates are damaged/],
  ])('refuses %s', async (text, message) => {
    await expect(read('t.aag', text)).rejects.toThrow(message);
  });
});

describe('BENCH', () => {
  const head = 'INPUT(a) / input ( b ) / INPUT(c) / OUTPUT(y) / ';

  test.each([
    ['AND(a, b, c)', '00000001'],
    ['nand(a,b)', '11111100'],
    ['Or(a, c)', '01011111'],
    ['NOR(a, b, c)', '10000000'],
    ['XOR(a, b, c)', '01101001'],
    ['XNOR(b, c)', '10011001'],
    ['NOT(a)', '11110000'],
    ['BUFF(c)', '01010101'],
    ['MUX(a, b, c)', '01010011'],
    ['LUT 0x2 (a, c)', '00001010'],
    ['vdd', '11111111'],
    ['gnd', '00000000'],
    ['MUX(a, gnd, vdd)', '11110000'],
  ])('reads %s', async (gate, column) => {
    expect(await readColumns('t.bench', `${head}y = ${gate}`)).toEqual([column]);
  });

  test("reads ABC's flip-flops", async () => {
    const { circuit } = await read('t.bench', `${head}y = DFFRSE( p, gnd, gnd, gnd, gnd ) / p = DFF1(q) / q = DFF(a)`);
    expect(circuit.ports.latches).toMatchObject([
      { name: 'y', dataName: 'p', initial: 'zero' },
      { name: 'p', dataName: 'q', initial: 'one' },
      { name: 'q', dataName: 'a', initial: 'unknown' },
    ]);
  });

  test.each([
    ['y = DFFRSE(a, b, gnd, gnd, gnd)', /^t.bench:5: DFFRSE is read as ABC writes it/],
    ['y = MAJ(a, b, c)', /^t.bench:5: unknown gate 'MAJ'/],
    ['y = NOT(a, b)', /^t.bench:5: NOT takes 1 pin/],
    ['y = LUT 0x1f (a, b)', /^t.bench:5: the table is too long/],
    ['y = AND(a, b', /^t.bench:5: expected/],
  ])('refuses %s', async (line, message) => {
    await expect(read('t.bench', head + line)).rejects.toThrow(message);
  });
});
