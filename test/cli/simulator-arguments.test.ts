import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { addReadOptions, readOptions, loadSource } from '../../cli/files.ts';
import { expandArguments } from '../../cli/simulator-arguments.ts';
import { readCircuit } from '../../engine/formats/read.ts';
import { readerArguments, recordSource, withoutFolders } from '../../workbench/sources.ts';
import { evaluateAig } from '../support/circuits.ts';
import { LAUNCHER, scratchFolder } from '../support/cli.ts';

/** Makes a folder with some files the working one, until the test ends. */
function enter(files) {
  const [before, folder] = [process.cwd(), scratchFolder()];
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
}

async function parse(...words) {
  const command = addReadOptions(new Command().argument('<input...>').option('-o, --output <file>')).exitOverride();
  command.parse(await expandArguments(command, words), { from: 'user' });
  return { files: command.args, ...command.opts() };
}

describe('arguments', () => {
  const FILES = { 'a.v': '', 'b.v': '', 'ip/c.v': '', 'ip/my cells/d.v': '', 'ip/inc/e.vh': '' };

  test('may be joined or apart, and the value of another flag stays what it is', async () => {
    enter(FILES);
    const words = '-Iip -I ip/inc +incdir+.+ip+ a.v -DA -D B=2 +define+C="x+y"+D=8\'hff --define E= +incdir+ ip';
    expect(await parse(...words.split(' '), '-yip', '-v', 'b.v', '+libext+.v+.vlg', '-o', '-f')).toEqual({
      files: ['a.v'],
      include: ['ip', 'ip/inc', '.', 'ip', 'ip'],
      define: { A: '1', B: '2', C: '"x+y"', D: "8'hff", E: '' },
      libraryFolder: ['ip'],
      libraryFile: ['b.v'],
      libraryExtension: ['.v', '.vlg'],
      output: '-f',
    });
  });

  test('come from lists, with comments, variables, and paths from the right folder', async () => {
    vi.stubEnv('IP', 'ip');
    enter({
      ...FILES,
      'lists/all.f': [
        "\ufeff# It's a list. $UNSET\r\n/* gone.v\n gone.v */ -sverilog -Wall +timescale+1ns/1ps",
        '-F $IP//core.f // gone.v',
        '+define+S="a b" +define+T=\\"t.hex\\" -DW=$clog2(4) "+define+U=1" -GN=4\'d3 \\',
        '--top-module top',
        '${IP}\\c.v// again\n$(IP)/my cells/d.v\n',
      ].join('\n'),
      'ip/core.f': 'c.v "my cells/d.v" +incdir+inc -y . -f more.f -f empty.f',
      'ip/more.f': 'b.v',
      'ip/empty.f': '',
    });
    expect(await parse('-flists/all.f', 'a.v', './b.v')).toEqual({
      files: ['ip/c.v', 'ip/my cells/d.v', 'b.v', 'a.v'],
      include: ['ip/inc'],
      libraryFolder: ['ip'],
      define: { S: '"a b"', T: '"t.hex"', W: '$clog2(4)', U: '1' },
      param: { N: "4'd3" },
      top: 'top',
    });
  });

  test.each([
    ['c.v', "cannot find the file 'c.v'; with -F in place of -f"],
    ['*.v', 'no wildcards'],
    ['$CAREMAP_UNSET/a.v', 'the environment variable CAREMAP_UNSET is not set'],
    ['-f ip/list.f', "the list 'ip/list.f' names itself"],
    ['-full64', "'-full64' is no flag"],
    ['-o a.v', "'-o' is no flag"],
    ['+access+r', "'+access+r' is no flag"],
    ['+define+A=1+2', "'2' is not a macro's name"],
    ['-y', '-y needs a value'],
  ])('%s in a list is refused at its line', async (line, cause) => {
    enter({ ...FILES, 'ip/list.f': `a.v\n${line}\n` });
    const error = await parse('-f', 'ip/list.f').catch((error) => error);
    expect(error).toMatchObject({ file: 'ip/list.f', line: 2, reason: expect.stringContaining(cause) });
  });
});

const ROM = `module rom #(parameter FILE = "none.hex") (output [3:0] y);
  reg [3:0] words [0:1]; initial $readmemh(FILE, words); assign y = words[0]; endmodule`;
const constant = (name, value, more = '') =>
  `module ${name} (output [3:0] y); assign y = ${value}; ${more} endmodule\n`;

/** Each digit of y comes by another way, and together they count up. */
const DESIGN = {
  'rtl/top.v': `\`include "names.vh"
    \`include \`SETTINGS
    module top #(parameter GIVEN = "") (output [43:0] y);
      localparam FOLDER = "../data/";
      rom #({FOLDER, "one/", "rom.hex"}) r1 (y[43:40]);
      rom #({FOLDER, "two/", "rom.hex"}) r2 (y[39:36]);
      rom #(\`THIRD) r3 (y[35:32]);
      rom #(.FILE(GIVEN)) r4 (y[31:28]);
      rom #("near.hex") r5 (y[27:24]);
      reg [3:0] bits [0:1]; initial $readmemb({FOLDER, "bits"}, bits); assign y[23:20] = bits[0];
      \`CHOSEN u7 (y[19:16]);
      own u8 (y[15:12]);
      listed u9 (y[11:8]);
      other ua (y[7:4]);
      assign y[3:0] = \`LAST;
    \`ifdef SIMULATION
      broken b ();
    \`endif
    endmodule
    ${constant('own', 8)}`,
  'rtl/near.hex': '5 0',
  'include/names.vh': '`define THIRD "../data/third.rom"\n`define CHOSEN outer\n',
  'include/board/settings.vh': '`define LAST 11\n',
  'data/one/rom.hex': '1 0',
  'data/two/rom.hex': '2 0',
  'data/third.rom': '3// a comment\n0',
  'given.hex': '4 0',
  'data/bits': '01_10 0',
  'lib/rom.v': ROM,
  'lib/outer.v': 'module outer (output [3:0] y); inner i (y); endmodule',
  'lib/inner.vlg': constant('inner', 7),
  'lib/broken.v': 'module broken; not Verilog',
  'lib/own.v': constant('own', 0),
  'lib/other.v': ROM.replace('rom', 'other').replace('none', 'near'),
  'lib/near.hex': 'a 0',
  'cells.v': constant('own', 0) + constant('listed', 9) + constant('deep', 0, 'top t (); broken b ();'),
  'design.f': '+incdir+include\n+define+SETTINGS="board/settings.vh"\n-y lib +libext+.v+.vlg -v cells.v\nrtl/top.v\n',
};
const GIVEN = ['--param', 'GIVEN="given.hex"'];

function outputsOf({ circuit: { aig, values, cares } }) {
  expect(evaluateAig(aig, cares, [])).not.toContain(false);
  const bits = evaluateAig(aig, values, []).map(Number);
  return parseInt(bits.reverse().join(''), 2).toString(16);
}

test.each(['yosys', 'slang'])('%s finds libraries and named files, on disk and once stored', async (reader) => {
  enter(DESIGN);
  const { files, ...flags } = await parse('-f', 'design.f', '--reader', reader, ...GIVEN);
  const given = files.map(loadSource);
  const { source, options } = recordSource(given, readOptions(flags));
  const read = await readCircuit(given, options);
  expect([outputsOf(read), read.warnings]).toEqual(['123456789ab', []]);
  expect(outputsOf(await readCircuit(...(await readerArguments(withoutFolders(source)))))).toBe('123456789ab');
});

test('a library has the top module if that is named', async () => {
  enter({ 'part.v': constant('part', 7), 'lib/chip.v': 'module chip (output [3:0] y); part p (y); endmodule' });
  const options = readOptions({ top: 'chip', libraryFolder: ['lib'] });
  expect(outputsOf(await readCircuit([loadSource('part.v')], options))).toBe('7');
});

test.each(['yosys', 'slang'])('%s says which computed file is missing or bad, and not the default', async (reader) => {
  const top = (name) => `module top (output [3:0] y); rom #({"${name}", ".hex"}) r (y); endmodule\n${ROM}`;
  enter({ 'good.v': top('good'), 'gone.v': top('gone'), 'bad.v': top('bad'), 'good.hex': 'c', 'bad.hex': '1\n2,' });
  const read = (name) => readCircuit([loadSource(name)], readOptions({ reader }));
  expect(outputsOf(await read('good.v'))).toBe('c');
  await expect(read('gone.v')).rejects.toThrow("gone.v:3: cannot find the memory's file 'gone.hex'");
  await expect(read('bad.v')).rejects.toThrow("bad.hex:2: '2,' is no hexadecimal word");
});

test("the commands take a list, and a library's model does not replace a primitive", () => {
  enter({
    'top.v': 'module top (input a, b, output y); part p (a, b, y); SB_WARMBOOT w (.BOOT(a), .S1(b), .S0(b)); endmodule',
    'lib/part.v': 'module part (input a, b, output y); assign y = a `OPERATOR b; endmodule',
    'lib/SB_WARMBOOT.v': 'module SB_WARMBOOT (input BOOT, S1, S0); initial $finish; endmodule',
    'all.f': '-y lib -DOPERATOR=^ top.v',
  });
  const caremap = (words) => spawnSync(process.execPath, [LAUNCHER, ...words.split(' ')], { encoding: 'utf8' });
  const map = caremap('map -f all.f --fabric ice40 --effort quick --jobs 1 -o out.v');
  expect([map.status, map.stderr, readFileSync('out.v', 'utf8')]).toEqual([
    0,
    '',
    expect.stringContaining('SB_WARMBOOT'),
  ]);
  expect(caremap('verify out.v -f all.f +define+OPERATOR=&').status).toBe(1);
  rmSync('lib/SB_WARMBOOT.v');
  caremap('project create p.caremap');
  expect(caremap('project add -f all.f p.caremap --link')).toMatchObject({ status: 0, stderr: '' });
  writeFileSync('lib/part.v', 'module part (input a, b, output y); assign y = c; oops endmodule');
  expect(caremap('project map p.caremap --reload').stderr).toContain('part.v:1');
});
