// Measures the edit loop on iCE40. It makes seeded one-line edits in each design, and maps each with `--reuse` of the
// unedited design's netlist, beside a fresh run and the `yosys` on the PATH. It needs GNU time, whose
// CPU time misses the process of Caremap's Yosys if that ends last. So go by the wall time, on an idle machine.
// A design is a folder, as `designIn` describes it.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { Random } from '../../engine/support/random.ts';
import { LAUNCHER } from '../support/paths.ts';
import { designIn, geometricMean, NODE } from './common.ts';

const program = new Command('reuse')
  .argument('<folders...>')
  .requiredOption('--keep <folder>', "where the work is done; the unedited designs' netlists there are used again")
  .option('--edits <n>', 'for each design', Number, 5)
  .option('--seed <n>', 'picks the edits', Number, 1)
  .option('--flags <words>', 'further flags for `caremap map`', (words) => words.split(' '), [])
  .option('--no-fresh', "compare with the unedited design's run, and time Yosys once, which is much quicker")
  .parse();
const options = program.opts();

/** Slips that an engineer mends: an operator, a condition or a constant. */
const EDITS = [
  [/ \+ /g, ' - '],
  [/ - /g, ' + '],
  [/ == /g, ' != '],
  [/ && /g, ' || '],
  [/ \|\| /g, ' && '],
  [/ & /g, ' | '],
  [/ \| /g, ' & '],
  [/ \^ /g, ' | '],
  [/(?<=\d'[bhd][\da-f_]*)[01](?!\w)/gi, (digit) => String(1 - digit)],
];
const NO_LOGIC = /^\s*(`|(input|output|inout|reg|parameter|localparam|for|always|initial|module)\b)/;

function editsOf({ folder, files }) {
  return files.flatMap((file) => {
    const text = readFileSync(join(folder, file), 'latin1');
    const code = text.replace(/\/\/.*|\/\*[^]*?\*\/|\[[^\]\n]*\]/g, (part) => part.replace(/[^\n]/g, '.'));
    return EDITS.flatMap(([pattern, replacement]) =>
      [...code.matchAll(pattern)].flatMap(({ 0: found, index }) => {
        const lines = code.slice(0, index).split('\n');
        const edited =
          text.slice(0, index) + (replacement.call?.(null, found) ?? replacement) + text.slice(index + found.length);
        return NO_LOGIC.test(lines.at(-1)) ? [] : [{ file, line: lines.length, edited }];
      }),
    );
  });
}

/** Undefined if the program fails. */
function timed(folder, ...words) {
  const { status, stdout, stderr } = spawnSync('time', ['-f', '%e %U %S', ...words], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  const [wall, user, system] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
  return status === 0 ? { wall, cpu: user + system, stdout } : undefined;
}

function map({ files, top, parameters }, folder, output, ...more) {
  const flags = ['--top', top, ...parameters.flatMap((setting) => ['--param', setting]), '--fabric', 'ice40', '--json'];
  const run = timed(folder, NODE, LAUNCHER, 'map', ...files, ...flags, ...options.flags, ...more, '-o', output);
  if (!run) return undefined;
  const { estimate, reused, warnings } = JSON.parse(run.stdout);
  const megahertz = Math.min(...estimate.clocks.map((clock) => clock.megahertz));
  return { ...run, stdout: undefined, cells: estimate.area, megahertz, reused, warnings };
}

function yosys({ files, top, parameters }, folder) {
  const settings = parameters.map((setting) => `chparam -set ${setting.replace('=', ' ')} ${top}; `).join('');
  return timed(folder, 'yosys', '-q', '-p', `${settings}synth_ice40 -top ${top} -json yosys.json`, ...files);
}

/** Each cell by its name, with its type and its parameters. */
function cellsIn(path) {
  const { cells } = Object.values(JSON.parse(readFileSync(path, 'utf8')).modules).find(
    ({ attributes }) => attributes.top,
  );
  return new Map(
    Object.entries(cells).map(([name, { type, parameters }]) => [name, JSON.stringify([type, parameters])]),
  );
}

const rows = [];
for (const design of program.args.map(designIn)) {
  const folder = resolve(options.keep, design.top);
  mkdirSync(folder, { recursive: true });
  cpSync(design.folder, folder, { recursive: true, dereference: true });
  const [netlist, figures] = ['unedited.json', 'figures.json'].map((name) => join(folder, name));
  if (!existsSync(figures))
    writeFileSync(figures, JSON.stringify({ run: map(design, folder, netlist), peer: yosys(design, folder) }));
  const unedited = JSON.parse(readFileSync(figures, 'utf8'));
  const before = cellsIn(netlist);
  let count = 0;
  for (const { file, line, edited } of new Random(options.seed).shuffle(editsOf(design))) {
    if (count === options.edits) break;
    cpSync(design.folder, folder, { recursive: true, dereference: true });
    writeFileSync(join(folder, file), edited, 'latin1');
    const run = map(design, folder, 'reused.json', '--reuse', netlist);
    const after = run && [...cellsIn(join(folder, 'reused.json'))];
    // An edit that does not compile, or that is in unused code, does not count.
    if (!run || (after.length === before.size && after.every(([name, cell]) => before.get(name) === cell))) continue;
    count++;
    const [fresh, peer] = options.fresh
      ? [map(design, folder, 'fresh.json'), yosys(design, folder)]
      : [unedited.run, unedited.peer];
    const row = {
      wall: run.wall / peer.wall,
      cpu: run.cpu / peer.cpu,
      names: after.filter(([name]) => before.has(name)).length / after.length,
      cells: run.cells / fresh.cells,
      clock: run.megahertz / fresh.megahertz,
    };
    rows.push(row);
    const text = Object.entries(row).map(([name, value]) => `${name} ${value.toFixed(3)}`);
    const note = run.reused ? '' : `, ${run.warnings.find((warning) => warning.includes('not reused'))}`;
    console.log(
      `${design.top} ${file}:${line}: ${run.cells} cells in ${run.cpu.toFixed(1)} s of CPU; ${text.join(', ')}${note}`,
    );
  }
}
const means = Object.keys(rows[0]).map((name) => `${name} ${geometricMean(rows.map((row) => row[name])).toFixed(3)}`);
console.log(`geometric means of ${rows.length} edits: ${means.join(', ')}`);
