// Sets Caremap beside the bundled Yosys on whole designs, by the area and delay models that both netlists are measured with.
// A design is a folder, as `designIn` describes it.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { fabricNamed } from '../../engine/targets/fabrics.ts';
import { estimateOf } from '../../engine/flow/estimate.ts';
import { inferenceFor } from '../../engine/flow/options.ts';
import { runYosys } from '../../engine/formats/hdl/yosys/process.ts';
import { readNetlist } from '../../engine/formats/read.ts';
import { LAUNCHER } from '../support/paths.ts';
import { designIn, geometricMean, NODE } from './common.ts';

/** Neither side uses DSP blocks or shift-register LUTs. The second flow of a family does without wide multiplexers. */
const FLOWS = {
  ice40: ['synth_ice40'],
  ecp5: ['synth_ecp5 -nodsp', 'synth_ecp5 -nodsp -nowidelut'],
  xilinx7: ['synth_xilinx -flatten -nodsp -nosrl', 'synth_xilinx -flatten -nodsp -nosrl -nowidelut'],
  gowin: ['synth_gowin -nodsp', 'synth_gowin -nodsp -nowidelut'],
};

const program = new Command('designs')
  .argument('<folders...>')
  .option('--fabrics <names>', 'comma-separated', (names) => names.split(','), ['ecp5', 'xilinx7', 'gowin'])
  .option('--flags <words>', 'further flags for `caremap map`', (words) => words.split(' '), [])
  .requiredOption('--keep <folder>', "where the netlists go; Yosys's are used again")
  .option('--yosys-only', "only make Yosys's netlists")
  .parse();
const options = program.opts();

async function synthesize({ folder, top, files, parameters }, flow, path) {
  if (existsSync(path)) return;
  const names = readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? [entry.name] : []));
  const script = [
    ...files.map((name) => `read_verilog ${name.endsWith('.sv') ? '-sv' : ''} ${name}`),
    ...parameters.map((setting) => `chparam -set ${setting.replace('=', ' ')} ${top}`),
    // Flattened first, since a module of the design's own may have the name of one of the family's primitives.
    `hierarchy -top ${top}; proc; flatten; hierarchy -top ${top}; rename -top ${top}`,
    `${flow} -top ${top}; delete t:$print t:$check; delete =A:blackbox =t:* %M %d; write_json`,
  ];
  const texts = Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
  const { output, log, failure } = await runYosys(['-q', '-p', script.join('; ')], texts);
  if (failure) throw new Error(`${flow} failed on ${top}: ${log.slice(-300)}`);
  writeFileSync(path, output);
}

function figuresOf({ area, clocks, delay }) {
  return { area, period: clocks.length > 0 ? 1000 / clocks[0].megahertz : delay };
}

async function yosysFigures(design, fabric) {
  const flows = [];
  for (const [index, flow] of FLOWS[fabric].entries()) {
    const path = join(options.keep, `${design.top}.${fabric}.yosys-${index}.json`);
    await synthesize(design, flow, path);
    const netlist = await readNetlist([{ name: path, bytes: readFileSync(path) }], {
      inference: inferenceFor({ fabric }),
    });
    flows.push(figuresOf(estimateOf({ ...netlist, fabric: fabricNamed(fabric) })));
  }
  return flows;
}

function ownFigures({ folder, top, files, parameters }, fabric) {
  const output = resolve(options.keep, `${top}.${fabric}.json`);
  const words = [
    'map',
    ...files,
    '--top',
    top,
    ...parameters.flatMap((setting) => ['--param', setting]),
    '--fabric',
    fabric,
  ];
  const report = execFileSync(NODE, [LAUNCHER, ...words, ...options.flags, '-o', output, '--json'], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return figuresOf(JSON.parse(report).estimate);
}

mkdirSync(options.keep, { recursive: true });
const text = ({ area, period }) => `${area} in ${period.toFixed(1)} ns`;
for (const fabric of options.fabrics) {
  const ratios = [];
  console.log(`\n| ${fabric} | Caremap | ${FLOWS[fabric].join(' | ')} | area | delay |`);
  for (const design of program.args.map(designIn)) {
    const flows = await yosysFigures(design, fabric);
    if (options.yosysOnly) continue;
    const own = ownFigures(design, fabric);
    const ratio = (figure) => own[figure] / Math.min(...flows.map((flow) => flow[figure]));
    ratios.push([ratio('area'), ratio('period')]);
    console.log(
      `| ${[design.top, ...[own, ...flows].map(text), ...ratios.at(-1).map((one) => one.toFixed(2))].join(' | ')} |`,
    );
  }
  const [area, delay] = [0, 1].map((at) => geometricMean(ratios.map((pair) => pair[at])).toFixed(3));
  if (!options.yosysOnly) console.log(`against the better flow in each figure: area ${area}, delay ${delay}`);
}
