// Sets Caremap beside Yosys's own flows on whole designs, and prints a table. A design is a folder, as `designIn` describes it.
// On iCE40 and ECP5, nextpnr places every netlist. Elsewhere Caremap's area and delay models measure both sides.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { estimateOf } from '../../engine/flow/estimate.ts';
import { inferenceFor } from '../../engine/flow/options.ts';
import { runYosys } from '../../engine/formats/hdl/yosys/process.ts';
import { readNetlist } from '../../engine/formats/read.ts';
import { fabricNamed } from '../../engine/targets/fabrics.ts';
import { LAUNCHER } from '../support/paths.ts';
import { designIn, geometricMean, NODE } from './common.ts';

/** `flows` are those of the bundled Yosys. Where there is a `chip`, the `yosys` on the PATH runs the first of them too. */
const FAMILIES = {
  ice40: { flows: ['synth_ice40'], chip: { device: 'hx8k', package: 'ct256', cells: 'ICESTORM_LC' } },
  ecp5: {
    flows: ['synth_ecp5', 'synth_ecp5 -nowidelut'],
    chip: { device: '25k', package: 'CABGA381', cells: 'TRELLIS_COMB' },
  },
  xilinx7: { flows: ['synth_xilinx -flatten', 'synth_xilinx -flatten -nowidelut'] },
  gowin: { flows: ['synth_gowin', 'synth_gowin -nowidelut'] },
};

const program = new Command('designs')
  .argument('<folders...>')
  .addOption(new Option('--fabric <name>').choices(Object.keys(FAMILIES)).default('ice40'))
  .option('--flags <words>', 'further flags for `caremap map`', (words) => words.split(' '), [])
  .option('--seeds <n>', 'placements of each netlist, of which the median clock counts', Number, 1)
  .requiredOption('--keep <folder>', "where the netlists go; Yosys's figures there are used again")
  .parse();
const { fabric, flags, seeds, keep } = program.opts();
const { flows, chip } = FAMILIES[fabric];

function scriptFor({ top, files, parameters }, flow) {
  return [
    ...files.map((name) => `read_verilog ${name.endsWith('.sv') ? '-sv' : ''} ${name}`),
    ...parameters.map((setting) => `chparam -set ${setting.replace('=', ' ')} ${top}`),
    // A module of the design's own may have the name of one of these families' many primitives.
    ...(chip ? [] : [`hierarchy -top ${top}; proc; flatten; hierarchy -top ${top}; rename -top ${top}`]),
    `${flow} -top ${top}`,
  ].join('; ');
}

async function byBundledYosys(design, flow, path) {
  const entries = readdirSync(design.folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  const texts = Object.fromEntries(entries.map(({ name }) => [name, readFileSync(join(design.folder, name), 'utf8')]));
  const script = `${scriptFor(design, flow)}; delete t:$print t:$check; write_json`;
  const { output, log, failure } = await runYosys(['-q', '-p', script], texts);
  if (failure) throw new Error(`${flow} failed on ${design.top}: ${log.slice(-300)}`);
  writeFileSync(path, output);
}

function byNativeYosys(design, flow, path) {
  execFileSync('yosys', ['-q', '-p', `${scriptFor(design, flow)} -json ${path}`], {
    cwd: design.folder,
    stdio: 'ignore',
  });
}

function placed(path, seed) {
  const words = [`--${chip.device}`, '--package', chip.package, '--json', path, '--timing-allow-fail', '--seed', seed];
  const { status, stderr: log, error } = spawnSync(`nextpnr-${fabric}`, words, { encoding: 'utf8', maxBuffer: 1e9 });
  if (status !== 0) throw error ?? new Error(`nextpnr failed on ${path}: ${log.slice(-300)}`);
  // The last figure for each clock is the routed one.
  const clocks = new Map(
    [...log.matchAll(/Max frequency for clock +'(.*?)': ([\d.]+)/g)].map((found) => found.slice(1)),
  );
  return { cells: Number(log.match(` ${chip.cells}: +(\\d+)/`)[1]), megahertz: Math.min(...clocks.values()) };
}

const estimated = ({ area, clocks, delay }) => ({
  cells: area,
  megahertz: clocks.length > 0 ? Math.min(...clocks.map(({ megahertz }) => megahertz)) : 1000 / delay,
});

async function figuresOf(path) {
  if (chip) {
    const all = Array.from({ length: seeds }, (_, seed) => placed(path, seed + 1));
    return all.sort((a, b) => a.megahertz - b.megahertz)[seeds >> 1];
  }
  const netlist = await readNetlist([{ name: path, bytes: readFileSync(path) }], {
    inference: inferenceFor({ fabric }),
  });
  return estimated(estimateOf({ ...netlist, fabric: fabricNamed(fabric) }));
}

/** The best of Yosys's flows in each figure. */
async function yosysFigures(design) {
  const kept = resolve(keep, `${design.top}.${fabric}.yosys-figures-${seeds}.json`);
  if (!existsSync(kept)) {
    const runs = [...flows.map((flow) => [byBundledYosys, flow]), ...(chip ? [[byNativeYosys, flows[0]]] : [])];
    const all = [];
    for (const [synthesize, flow] of runs) {
      const path = resolve(keep, `${design.top}.${fabric}.yosys-${all.length}.json`);
      await synthesize(design, flow, path);
      all.push(await figuresOf(path));
    }
    writeFileSync(kept, JSON.stringify(all));
  }
  const all = JSON.parse(readFileSync(kept, 'utf8'));
  return { cells: Math.min(...all.map(({ cells }) => cells)), megahertz: Math.max(...all.map((one) => one.megahertz)) };
}

async function ownFigures({ folder, top, files, parameters }) {
  const path = resolve(keep, `${top}.${fabric}.json`);
  const source = [...files, '--top', top, ...parameters.flatMap((setting) => ['--param', setting])];
  const target = ['--fabric', fabric, ...(chip ? ['--device', chip.device] : [])];
  const report = execFileSync(NODE, [LAUNCHER, 'map', ...source, ...target, ...flags, '-o', path, '--json'], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const expected = estimated(JSON.parse(report).estimate);
  return { ...(chip ? await figuresOf(path) : expected), expected };
}

mkdirSync(keep, { recursive: true });
const text = ({ cells, megahertz }) => `${cells} at ${megahertz.toFixed(0)}`;
const [cells, clocks] = [[], []];
console.log('| design | Yosys | Caremap | expected |\n| --- | --: | --: | --: |');
for (const design of program.args.map(designIn)) {
  const [peer, own] = [await yosysFigures(design), await ownFigures(design)];
  cells.push(own.cells / peer.cells);
  clocks.push(own.megahertz / peer.megahertz);
  console.log(`| \`${design.top}\` | ${[peer, own, own.expected].map(text).join(' | ')} |`);
}
const ratios = [geometricMean(cells), Math.max(...cells), geometricMean(clocks), Math.min(...clocks)];
console.log(['cells', 'worst', 'MHz', 'slowest'].map((name, at) => `${name} ${ratios[at].toFixed(2)}`).join(', '));
