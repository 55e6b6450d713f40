import { inferenceFor } from '../../engine/flow/options.ts';
import { readCircuit } from '../../engine/formats/read.ts';
import { exportText, mapPlainly, textSource, VENDORS } from './hdl.ts';
import { cellModels, folderWith } from './icarus.ts';

const CYCLES = 400;
const models = new Map();

/** An `inout` is pulled weakly to random levels, which shows whether it is driven. Inputs change while `clk` is low. */
function benchFor({ declared, buses }) {
  const ports = declared.map((port) => ({
    ...port,
    top: (buses.find(({ name }) => name === port.name)?.bits.length ?? 1) - 1,
  }));
  const inputs = ports.filter(({ direction }) => direction === 'input');
  const shown = ports.filter(({ direction, inout }) => direction === 'output' || inout);
  const pins = (side) => ports.map((port) => `.${port.name}(${side}${port.name})`).join();
  const noise = ({ name }) => (name === 'rst' ? 'cycle < 2 || $random % 16 == 0' : '$random >> 3');
  const show = shown.map(({ name }) => `$display("= ${name} %b %b", wanted_${name}, got_${name});`).join(' ');
  return `module bench; integer cycle;
    ${inputs.map(({ name, top }) => `reg [${top}:0] ${name}${name === 'clk' ? '' : ' = 0'};`).join(' ')}
    ${inputs.some(({ name }) => name === 'clk') ? '' : 'reg clk;'}
    ${ports.map(({ name, top }) => `wire [${top}:0] wanted_${name}, got_${name};`).join(' ')}
    ${inputs.map(({ name }) => `assign (weak0, weak1) wanted_${name} = ${name}, got_${name} = ${name};`).join(' ')}
    top source (${pins('wanted_')});
    netlist mapped (${pins('got_')});
    initial for (cycle = 0; cycle < ${CYCLES}; cycle = cycle + 1) begin
      #10 clk = 0;
      #10 ${inputs.map((port) => (port.name === 'clk' ? '' : `${port.name} = ${noise(port)};`)).join(' ')}
      #10 ${show} clk = 1;
    end
  endmodule`;
}

/**
 * Has Icarus Verilog run the module `top` beside a netlist of it that gives the wrong value wherever it is said to be free.
 * Lists the outputs that differ where the source gives 0, 1 or z, and those of which the source never tells anything.
 */
export async function differencesFromSource(text, { fabric = 'lut4', reader, name = 'top.v', infer = {} }) {
  const inference = VENDORS.includes(fabric) ? inferenceFor({ fabric, infer }) : undefined;
  const { circuit } = await readCircuit([textSource(name, text)], { top: 'top', reader, inference });
  const netlist = await exportText('verilog', await mapPlainly(circuit, fabric));
  if (!models.has(fabric)) models.set(fabric, await cellModels(fabric));
  const run = folderWith({
    ...models.get(fabric),
    'source.v': text,
    'netlist.v': netlist.replace(/\bmodule top\b/, 'module netlist'),
    'bench.v': benchFor(circuit.ports),
  });
  const flags = ['-g2012', '-DNO_ICE40_DEFAULT_ASSIGNMENTS', '-DNO_INCLUDES', '-s', 'bench', '-o', 'compiled'];
  run('iverilog', ...flags, 'bench.v', 'netlist.v', 'source.v', 'cells_sim.v');
  const rows = [...run('vvp', 'compiled').matchAll(/^= (\S+) (\S+) (\S+)$/gm)];
  const outputs = new Set(rows.map(([, output]) => output));
  return [...(outputs.size > 0 ? outputs : ['any output'])].flatMap((output) => {
    const own = rows.filter((row) => row[1] === output);
    if (own.length < CYCLES || own.every(([, , wanted]) => /^x+$/.test(wanted))) return [`${output} shows nothing`];
    const at = own.findIndex(([, , wanted, got]) => !new RegExp(wanted.replaceAll('x', '.')).test(got));
    return at < 0 ? [] : [`${output} is ${own[at][3]}, not ${own[at][2]}, in cycle ${at}`];
  });
}
