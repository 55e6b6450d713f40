// npm run bench -- FOLDER [--k 6] [any flags of `caremap map`]
// Maps every circuit of a folder with the built Caremap and with the ABC on the PATH, and prints the ratios.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { readNetlist } from '../../engine/formats/read.ts';
import { netlistSize } from '../../engine/network/netlist.ts';
import { LAUNCHER } from '../support/paths.ts';
import { geometricMean, NODE } from './common.ts';

const READ_BY_BOTH = /\.(pla|blif|aig|bench)$/i;

function timed(program, words) {
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(program, words, { encoding: 'utf8', maxBuffer: 1 << 28 });
  return { status, stdout, stderr, seconds: (performance.now() - began) / 1000 };
}

function stop(message) {
  console.error(message);
  process.exit(2);
}

const [folder, ...flags] = process.argv.slice(2);
if (!folder) stop('usage: npm run bench -- FOLDER [--k 6] [flags of caremap map, such as --effort quick or --time 10]');
const k = flags.includes('--k') ? flags.splice(flags.indexOf('--k'), 2)[1] : '6';
const abc = [process.env.ABC, 'abc', 'berkeley-abc', 'yosys-abc'].find(
  (name) => name && timed(name, ['-q', '']).status === 0,
);
if (!abc) stop('no ABC on the PATH; on Debian: apt-get install berkeley-abc');
const source = resolve(process.env.INIT_CWD ?? '.', folder);
const scratch = mkdtempSync(join(tmpdir(), 'caremap-bench-'));

async function compare(name) {
  const [file, ourFile, theirFile] = [join(source, name), join(scratch, 'ours.blif'), join(scratch, `${name}.blif`)];
  const ours = timed(NODE, [LAUNCHER, 'map', file, '-o', ourFile, '--fabric', `lut${k}`, '--json', ...flags]);
  if (ours.status !== 0) throw new Error(`Caremap: ${ours.stderr.trim()}`);
  const theirs = timed(abc, [
    '-s',
    '-q',
    `read "${file}"; strash; dc2; dch; if -a -K ${k}; mfs2; write "${theirFile}"`,
  ]);
  if (!readdirSync(scratch).includes(`${name}.blif`)) throw new Error(`ABC: ${theirs.stdout.trim().split('\n')[0]}`);
  const { netlist } = await readNetlist([{ name: theirFile, bytes: readFileSync(theirFile) }]);
  const { cells, depth } = JSON.parse(ours.stdout);
  const peer = netlistSize(netlist);
  return [
    [cells, peer.cells],
    [depth, peer.depth],
    [ours.seconds, theirs.seconds],
  ];
}

const line = (name, columns) =>
  console.log(`| ${[name.padEnd(20), ...columns.map((text) => text.padStart(18))].join(' | ')} |`);
const shown = (value) => (Number.isInteger(value) ? `${value}` : value.toFixed(2));
const rows = [];
line('Caremap / ABC', ['LUTs', 'depth', 'seconds']);
line('---', ['---:', '---:', '---:']);
for (const name of readdirSync(source)
  .filter((file) => READ_BY_BOTH.test(file))
  .sort()) {
  try {
    const pairs = await compare(name);
    rows.push(pairs);
    line(
      name,
      pairs.map((pair) => pair.map(shown).join(' / ')),
    );
  } catch (error) {
    console.error(`${name} is left out. ${error.message}`);
  }
}
rmSync(scratch, { recursive: true });
const meanRatio = (column) =>
  geometricMean(
    rows.map((pairs) => pairs[column][0] / pairs[column][1]).filter((ratio) => ratio > 0 && ratio < Infinity),
  ).toFixed(3);
if (rows.length === 0) stop(`no circuit in ${folder} could be compared`);
line('geometric mean', [0, 1, 2].map(meanRatio));
