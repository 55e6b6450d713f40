import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { fabricOf, inferenceFor } from '../../../engine/flow/options.ts';
import { runYosys } from '../../../engine/formats/hdl/yosys/process.ts';
import { readCircuit } from '../../../engine/formats/read.ts';
import { Random } from '../../../engine/support/random.ts';
import { MULTIPLIER_MODELS } from '../dsp-models.ts';
import { CELL_MODELS, exportText, textSource } from '../hdl.ts';
import { DESIGN_INPUTS, portsOf, smallerDesigns, sourceOf } from './design.ts';
import { INPUTS } from './stimulus.ts';

// A LUT takes one unit of time, so that a glitch on a clock shows. A flip-flop takes far longer than the LUTs of any
// gated clock, so that the clock's skew does not, and a step takes longer still.
const [FLIP_FLOP_DELAY, STEP] = [100, 1000];
const NONBLOCKING = /((?:^|\)|\b(?:else|begin))\s*(?:\w+|\\\S+ )(?:\[[^=;]*\])*\s*<=)/gm;
const READ_SECONDS = 120;

const modelsByFabric = new Map();

/** Yosys's models of a family's cells by name, with delays, and the macros that they use. */
async function loadModels(fabric) {
  const paths = [CELL_MODELS[fabric], ...(fabric === 'ecp5' ? ['+/ecp5/common_sim.vh', '+/ecp5/ccu2c_sim.vh'] : [])];
  const { written } = await runYosys(['-q', '-p', paths.map((path, at) => `write_file ${at} ${path}`).join('; ')], {});
  const text = [...Object.values(written), MULTIPLIER_MODELS[fabric] ?? '']
    .join('\n')
    .replaceAll(/\$error\(.*/g, '')
    .replace(NONBLOCKING, `$1 #${FLIP_FLOP_DELAY}`);
  const modules = Array.from(text.matchAll(/^\s*module (\w+)[^]*?\bendmodule/gm), ([model, name]) => [
    name,
    /^(SB_)?LUT\d$/.test(name) ? model.replace('assign', 'assign #1') : model,
  ]);
  const macros = text.slice(0, text.search(/^(\(\*.*\*\)\s*)?module/m)).replace(/`(timescale|include).*/g, '');
  return { macros, modules: new Map(modules) };
}

/** Only the models that a netlist needs, since Icarus takes long over all. */
async function modelsFor(fabric, netlist) {
  if (!(fabric in CELL_MODELS)) return '';
  if (!modelsByFabric.has(fabric)) modelsByFabric.set(fabric, await loadModels(fabric));
  const { macros, modules } = modelsByFabric.get(fabric);
  const texts = new Set([netlist]);
  for (const text of texts) for (const word of text.match(/\w+/g)) if (modules.has(word)) texts.add(modules.get(word));
  return [macros, ...[...texts].slice(1)].join('\n');
}

/** The netlist with delays, and with some value in each flip-flop and RAM word that it leaves open, as in hardware. */
function asHardware(netlist, random) {
  return netlist
    .replace(/^(\(\*.*\*\) )?module top\b/m, 'module netlist')
    .replace(/^( {2}wire )(\S+ += lut\d)/gm, '$1#1 $2')
    .replace(NONBLOCKING, `$1 #${FLIP_FLOP_DELAY}`)
    .replace(/\breg [^=;]*(?=;)/g, (declaration) => `${declaration} = ${random.below(2)}`)
    .replace(/'[bh][\da-fx]+/g, (digits) => digits.replaceAll('x', () => `${random.below(2)}`));
}

function benchOf({ blocks, steps }) {
  const ports = blocks.flatMap(portsOf);
  const inputs = Object.entries(INPUTS).map(([name, width]) => `reg [${width - 1}:0] ${name};`);
  const sides = ['top', 'netlist'].flatMap((side) => [
    ...ports.map(({ name, width }) => `wire [${width - 1}:0] ${side}_${name};`),
    ...ports
      .filter(({ direction }) => direction === 'inout')
      .map(({ name }) => `assign (weak0, weak1) ${side}_${name} = pull;`),
    `${side} ${side}_unit (${[...DESIGN_INPUTS.map((name) => `.${name}(${name})`), ...ports.map(({ name }) => `.${name}(${side}_${name})`)]});`,
  ]);
  const shown = ports.flatMap(({ name }) => [`top_${name}`, `netlist_${name}`]);
  return `module bench; ${inputs.join(' ')}
    ${sides.join('\n    ')}
    reg [${steps[0].bits.length - 1}:0] steps [0:${steps.length - 1}]; integer step;
    initial begin
      $readmemb("steps", steps);
      for (step = 0; step < ${steps.length}; step = step + 1) begin
        #1 {${Object.keys(INPUTS)}} = steps[step];
        #${STEP} $display("=${' %b'.repeat(shown.length)}", ${shown});
      end
      $finish;
    end
  endmodule\n`;
}

async function mappedText(design, kinds) {
  const { name, fabric, files } = design;
  // Yosys has working models of block RAM for iCE40 alone.
  const infer = { blockRam: fabric === 'ice40' };
  const options = { fabric, infer, ...design.options };
  const { circuit } = await readCircuit([textSource(name, sourceOf(design))], {
    inference: inferenceFor(options),
    findInclude: (path) => (path in files ? textSource(path, files[path]) : undefined),
    readSeconds: READ_SECONDS,
  });
  const { ports, netlist, proof, changes } = await mapCircuit(circuit, options, { fitsFlipFlops: true });
  for (const { kind } of changes) kinds.add(kind);
  if (proof !== 'proved') throw new Error(`the netlist is ${proof}`);
  return exportText('verilog', { ports, netlist, fabric: fabricOf(options) });
}

/**
 * Maps a design, and has Icarus Verilog run the netlist beside the source, in a folder. Gives the number of bits that
 * the source defined, and the first fault if there is one. `change` may alter the netlist's text first. `kinds` gets
 * those of the run's changes.
 */
export async function checkDesign(design, folder, change = (netlist) => netlist, kinds = new Set()) {
  const { seed, name, fabric, blocks, steps } = design;
  const save = (files) => Object.entries(files).forEach(([name, text]) => writeFileSync(join(folder, name), text));
  const run = (program, ...words) =>
    execFileSync(program, words, { cwd: folder, encoding: 'utf8', stdio: 'pipe', timeout: 1000 * READ_SECONDS });
  save({ ...design.files, [name]: sourceOf(design) });
  let printed;
  try {
    const netlist = asHardware(change(await mappedText(design, kinds)), new Random(seed));
    const models = await modelsFor(fabric, netlist);
    save({
      'netlist.v': netlist,
      'models.v': models,
      'bench.v': benchOf(design),
      steps: steps.map(({ bits }) => bits).join('\n'),
    });
    run(
      'iverilog',
      '-g2012',
      '-DNO_ICE40_DEFAULT_ASSIGNMENTS',
      '-s',
      'bench',
      '-o',
      'bench',
      'bench.v',
      name,
      'netlist.v',
      'models.v',
    );
    printed = Array.from(run('vvp', '-n', 'bench').matchAll(/^= (.*)/gm), ([, line]) => line.split(' '));
  } catch (error) {
    return { compared: 0, fault: `${error.name}: ${error.message.slice(0, 400)}` };
  }
  if (printed.length !== steps.length) return { compared: 0, fault: `the simulation ended at step ${printed.length}` };
  const ports = blocks.flatMap((block) => portsOf(block).map((port) => ({ ...block, ...port })));
  let compared = 0;
  for (const [step, values] of printed.entries()) {
    for (const [index, { name, kind, needsReset }] of ports.entries()) {
      if (needsReset && !steps[step].wasReset) continue;
      const [wanted, got] = values.slice(2 * index);
      compared += wanted.replaceAll('x', '').length;
      if ([...wanted].some((bit, at) => bit !== 'x' && bit !== got[at]))
        return { compared, fault: `${name} (${kind}) is ${got} for ${wanted} at step ${step}` };
    }
  }
  return { compared };
}

/** A design with a fault, without the blocks and the hierarchy that it can do without and still have one. */
export async function shrink(design, folder) {
  for (const smaller of smallerDesigns(design)) {
    if ((await checkDesign(smaller, folder)).fault) return shrink(smaller, folder);
  }
  return design;
}
