import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { inferenceFor } from '../../engine/flow/options.ts';
import { readCircuit } from '../../engine/formats/read.ts';
import { markCones } from '../../engine/network/aig.ts';
import { mapCircuit, readDesign } from '../../library/index.ts';
import { runGhdl } from '../../workbench/ghdl.ts';
import { LAUNCHER, scratchFolder } from '../support/cli.ts';
import { textSource } from '../support/hdl.ts';
import { cellModels } from '../support/icarus.ts';
import { ghdlTrace, icarusTrace, sourceFixture, traceDifferences } from '../support/traces.ts';
import { startProject } from '../support/workbench.ts';

function folderOf(...fixtures) {
  const folder = scratchFolder();
  const write = (name, text) => writeFileSync(join(folder, name), text);
  for (const name of fixtures) write(name, sourceFixture(name));
  const run = (program, ...words) => execFileSync(program, words, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  const caremap = (words) => run(process.execPath, LAUNCHER, ...words.split(' '), '--effort', 'quick', '--jobs', '1');
  return { run, write, caremap, read: (name) => readFileSync(join(folder, name), 'utf8') };
}

const PINS = [1, 2, 3, 4, 7, 8, 9, 10, 11, 12, 19, 20];

/** Builds a bitstream, and has IceStorm turn that back into Verilog. `ports` has each bit by its name in the source, leftmost first. */
function throughBitstream(folder, file, ports) {
  const pins = [...PINS];
  const bits = Object.entries(ports).flatMap(([port, names]) =>
    names.map((name, at) => ({ name, plain: `${port}[${names.length - 1 - at}]`, pin: pins.shift() })),
  );
  const pcf = (nameOf) =>
    `set_io clk 21\nset_io rst 22\n${bits.map((bit) => `set_io ${nameOf(bit)} ${bit.pin}\n`).join('')}`;
  folder.write('board.pcf', `${pcf(({ name }) => name)}set_frequency clk 25\n`);
  folder.write(
    'plain.pcf',
    pcf(({ plain }) => plain),
  );
  const report = folder.caremap(`build ${file} --device hx1k --package tq144 --pcf board.pcf -o top.bin`);
  expect(report).toMatch(/clk: [\d.]+ MHz, for 25\.0/);
  folder.run('iceunpack', 'top.bin', 'top.asc');
  folder.write('chip.v', folder.run('icebox_vlog', '-s', '-c', '-p', 'plain.pcf', 'top.asc'));
}

const indexed = (name, ...indices) => indices.map((index) => `${name}[${index}]`);

test('the bitstream of a VHDL design runs as GHDL simulates its source', () => {
  const folder = folderOf('dimmer.vhd');
  throughBitstream(folder, 'dimmer.vhd', {
    a: indexed('a', 0, 1, 2),
    b: indexed('b', 4, 3, 2),
    lamps: indexed('lamps', 1, 2, 3, 4),
  });
  const design = { top: 'dimmer', inputs: { a: 3, b: 3 }, outputs: { lamps: 4 } };
  const got = icarusTrace(folder, ['chip.v'], { ...design, top: 'chip' });
  expect(traceDifferences(ghdlTrace(folder, ['dimmer.vhd'], design), got, design)).toEqual([]);
});

test('the bitstream of an RTLIL design runs as its source does', () => {
  const folder = folderOf('stack.il');
  throughBitstream(folder, 'stack.il', {
    a: indexed('a', 2, 1, 0),
    b: indexed('b', 2, 1, 0),
    shown: indexed('shown', 3, 2, 1, 0),
  });
  folder.run('yosys', '-q', '-p', 'read_rtlil stack.il; proc; memory_collect; write_verilog source.v');
  const design = { top: 'stack', inputs: { a: 3, b: 3 }, outputs: { shown: 4 } };
  const got = icarusTrace(folder, ['chip.v'], { ...design, top: 'chip' });
  expect(traceDifferences(icarusTrace(folder, ['source.v'], design), got, design)).toEqual([]);
});

test("each of GHDL's gates means what its simulator makes of the source", async () => {
  const folder = folderOf('operators.vhd', 'table.txt');
  folder.caremap('map operators.vhd --param STEP=3 --fabric ice40 -o netlist.v --dependencies netlist.d');
  folder.write('cells.v', (await cellModels('ice40'))['cells_sim.v']);
  const outputs = { shifts: 25, arithmetic: 55, tests: 13, picked: 19, stored: 35, counted: 15, wire: 2 };
  const design = { top: 'operators', inputs: { a: 5, b: 5, n: 3 }, outputs, generics: 'generic map (3)' };
  const got = icarusTrace(folder, ['netlist.v', 'cells.v'], design);
  expect(traceDifferences(ghdlTrace(folder, ['operators.vhd'], design), got, design)).toEqual([]);
  expect(folder.read('netlist.v')).toMatch(/src = "operators\.vhd:\d+/);
  expect(folder.read('netlist.d')).toContain('table.txt');
});

const IEEE = 'library ieee; use ieee.std_logic_1164.all;';
const entity = (name, ports, body, declarations = '') =>
  `${IEEE}\nentity ${name} is port (${ports}); end;\narchitecture rtl of ${name} is ${declarations}\nbegin\n${body}\nend;\n`;
const GATE = 'a, b : in std_logic; y : out std_logic';
const read = (files, options) =>
  readCircuit(
    Object.entries(files).map(([name, text]) => textSource(name, text)),
    { runGhdl, ...options },
  );

test('the three languages instantiate each other, across libraries, through the library', async () => {
  const component = `component masked generic (MASK : bit_vector(1 downto 0); SIGN : integer); port (${GATE}); end component;`;
  const circuit = await readDesign({
    'top.v':
      'module top (input a, b, c, output y); wire t; Middle one (.a(a), .b(b), .y(t)); differ two (.a(t), .b(c), .y(y)); endmodule',
    'middle.vhd': `library parts; use parts.masks.all; ${entity('Middle', GATE, 'm : masked generic map (SECOND, -1) port map (a, b, y);', component)}`,
    'masks.vhd': 'package masks is constant SECOND : bit_vector(1 downto 0) := "10"; end;',
    'masked.v':
      'module masked #(parameter MASK = 0, SIGN = 0) (input a, b, output y); assign y = SIGN < 0 && {a, b} == MASK; endmodule',
    'differ.il': `module \\differ\nwire input 1 \\a\nwire input 2 \\b\nwire output 3 \\y\ncell $_XOR_ $1\nconnect \\A \\a\nconnect \\B \\b\nconnect \\Y \\y\nend\nend\n`,
  });
  const table = new TextDecoder().decode(await (await mapCircuit(circuit, { effort: 'quick' })).write('truth'));
  // The rows run from c, b, a = 1, 1, 1 down. The output is (a and not b) xor c.
  expect(table.trim()).toBe('11010010');
});

test("an inout reaches a vendor's pad through an entity, with the pad's generics", async () => {
  const pad = `component SB_IO generic (PIN_TYPE : std_logic_vector(5 downto 0); IO_STANDARD : string);
    port (PACKAGE_PIN : inout std_logic; OUTPUT_ENABLE, D_OUT_0 : in std_logic; D_IN_0 : out std_logic); end component;`;
  const ports = `${GATE}; pin : inout std_logic`;
  const text =
    entity('buffered', ports, 'io : SB_IO generic map ("101001", "SB_LVCMOS") port map (pin, a, b, y);', pad) +
    entity(
      'top',
      `${GATE}; pins : inout std_logic_vector(1 downto 0)`,
      "inner : entity work.buffered port map (a, b, y, pins(1)); pins(0) <= 'Z';",
    );
  const { circuit } = await read({ 'top.vhd': text }, { inference: inferenceFor({ fabric: 'ice40' }) });
  const cell = circuit.ports.hardCells.find(({ type }) => type === 'SB_IO');
  expect(cell.parameters).toMatchObject({ PIN_TYPE: '101001', IO_STANDARD: 'SB_LVCMOS' });
  expect(cell.pins.find(({ name }) => name === 'PACKAGE_PIN').bits).toEqual(['pins[1]']);
});

test('VHDL-93 is read, a test bench is not the top, and a register has its name', async () => {
  const top = entity('top', GATE, 'context <= b when rising_edge(a); y <= context;', 'signal context : std_logic;');
  const bench = `${IEEE} entity bench is end; architecture run of bench is signal s : std_logic; begin u : entity work.top port map (s, s, open); end;`;
  const { circuit, warnings } = await read({ 'bench.vhd': bench, 'top.vhd': top });
  expect([circuit.ports.name, circuit.ports.latches.map(({ name }) => name), warnings]).toEqual([
    'top',
    ['context'],
    [],
  ]);
});

test.each([
  [entity('top', GATE, 'y <= a and c;'), /^rtl\/top\.vhd:5: no declaration for 'c'/],
  [`library unisim;\n${entity('top', GATE, 'y <= a;')}`, /^rtl\/top\.vhd:1: .*'unisim'.*declare them as components/],
  [
    entity('top', GATE, 'u : absent port map (a, b, y);', `component absent port (${GATE}); end component;`),
    /^rtl\/top\.vhd:5: .*'absent'/,
  ],
  [entity('top', GATE, 'y <= b when rising_edge(a) else not b when falling_edge(a);'), /^rtl\/top\.vhd:5: /],
])('a fault in VHDL is told at its line', async (text, message) => {
  await expect(read({ 'rtl/top.vhd': text })).rejects.toThrow(message);
});

test("a design's functions reach only the files that are found for it", async () => {
  const own = join(scratchFolder(), 'own.txt');
  writeFileSync(own, '1\n');
  const [start, end] = [own.slice(0, -2), own.slice(-2)];
  const design = (declaration, statements) => ({
    'top.vhd': `use std.textio.all; ${entity(
      'top',
      'y : out bit',
      'y <= FOUND;',
      `impure function load return bit is ${declaration} variable row : line; variable value : bit := '1';
      begin ${statements} return value; end; constant FOUND : bit := load;`,
    )}`,
  });
  const reading = 'readline(f, row); read(row, value);';
  const declared = design(`file f : text open read_mode is "${start}" & "${end}";`, reading);
  const opened = design('file f : text;', `file_open(f, "${own}", read_mode); ${reading}`);
  for (const files of [declared, opened]) {
    await expect(read(files)).rejects.toThrow(/top\.vhd:\d+: cannot open the file '.*own\.txt'/);
    const findInclude = (path) => (path === own ? textSource(own, '0\n') : undefined);
    expect((await read(files, { findInclude })).circuit.values).toEqual([0]);
  }
  await read(design(`file f : text open write_mode is "${own}";`, ''));
  expect(readFileSync(own, 'utf8')).toBe('1\n');
  await expect(read(design('alias o is file_open[text, string, file_open_kind];', ''))).rejects.toThrow(/own name/);
});

test('a constant that an old GHDL would lose is read rightly or refused', async () => {
  const text = entity('top', 'y : out std_logic_vector(63 downto 0)', 'y <= x"8000000000000000";');
  const topBit = await read({ 'top.vhd': text }).then(({ circuit }) => circuit.values[63], String);
  expect(String(topBit)).toMatch(/^1$|top\.vhd:5: GHDL before version 3/);
});

test('a slice whose index an old GHDL would let overflow is read rightly or refused', async () => {
  const ports = 'v : in bit_vector(31 downto 0); k : in integer range 0 to 7; y : out bit_vector(1 downto 0)';
  const isRead = ({ circuit }) => markCones(circuit.aig, [circuit.values[1]])[circuit.aig.input(21) >> 1] > 0;
  const outcome = await read({ 'top.vhd': entity('top', ports, 'y <= v(2 * k + 7 downto 2 * k + 6);') }).then(
    isRead,
    String,
  );
  expect(String(outcome)).toMatch(/^true$|top\.vhd:5: GHDL before version 4/);
});

test('the workbench maps VHDL for a family, and says what to install where GHDL is missing', async () => {
  const { add, call, finished } = await startProject();
  const circuitId = await add('dimmer.vhd', sourceFixture('dimmer.vhd'));
  const run = await finished(await call('startRun', { circuitId, settings: { fabric: 'ice40', effort: 'quick' } }));
  expect(run.figures.proof).toBe('proved');
  expect(JSON.stringify(await call('getNetlist', { id: run.id }))).toContain('dimmer.vhd');

  vi.stubEnv('PATH', scratchFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(read({ 'dimmer.vhd': sourceFixture('dimmer.vhd') })).rejects.toThrow('apt install ghdl');
});
