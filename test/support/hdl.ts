import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runYosys } from '@yowasp/yosys';
import { withFittedFlipFlops } from '../../db/former-flip-flops.ts';
import { fabricNamed } from '../../engine/targets/fabrics.ts';
import { readCircuit } from '../../engine/formats/read.ts';
import { writeNetlist } from '../../engine/formats/write.ts';
import { useDedicatedMuxes } from '../../engine/map/dedicated/use-dedicated-muxes.ts';
import { mapToLuts } from '../../engine/map/map-luts.ts';
import { Aig, copyCones } from '../../engine/network/aig.ts';
import { aigToNetlist } from '../../engine/network/convert.ts';
import { range } from '../../engine/support/arrays.ts';
import { Budget } from '../../engine/support/budget.ts';
import { evaluateAig, rowBits } from './circuits.ts';

export const VENDORS = ['ice40', 'ecp5', 'xilinx7', 'gowin'];

/** Where Yosys keeps its models of each family's cells. */
export const CELL_MODELS = {
  ice40: '+/ice40/cells_sim.v',
  ecp5: '+/ecp5/cells_sim.v',
  xilinx7: '+/xilinx/cells_sim.v',
  gowin: '+/gowin/cells_sim.v',
};

export function textSource(name, text) {
  return { name, bytes: new TextEncoder().encode(text) };
}

export function fixture(name) {
  return readFileSync(join(import.meta.dirname, '../engine/formats/hdl/designs', name), 'utf8');
}

export function readVerilog(text, options) {
  return readCircuit([textSource('design.sv', text)], options);
}

/** Gives the wrong value wherever the circuit says that it is free, so that a don't care that was made up shows. */
function contrary({ aig: source, values, cares }) {
  const aig = new Aig(source.inputCount);
  const frees = copyCones(source, cares, aig).map((care) => care ^ 1);
  return { aig, outputs: copyCones(source, values, aig).map((value, output) => aig.xor(value, frees[output])) };
}

/** A plain mapping of `contrary`, with the fabric's multiplexers. */
export async function mapPlainly(circuit, name, fits = true) {
  const fabric = typeof name === 'string' ? fabricNamed(name) : name;
  const network = contrary(circuit);
  if (fabric.cell === 'and') return { ports: circuit.ports, fabric, netlist: aigToNetlist(network) };
  const luts = mapToLuts(network, { lutSize: fabric.lutSize, goal: 'depth' });
  const netlist = await useDedicatedMuxes(luts, fabric, { goal: 'depth', budget: new Budget() });
  const design = { ports: circuit.ports, netlist };
  return { ...(fits ? withFittedFlipFlops(design, fabric) : design), fabric };
}

export async function exportText(format, design) {
  return new TextDecoder().decode((await writeNetlist(format, design)).bytes);
}

/** Runs the bundled Yosys, and gives its log. */
export async function yosys(script, files) {
  const parts = [];
  const keep = (bytes) => bytes && parts.push(Buffer.from(bytes));
  const log = () => Buffer.concat(parts).toString();
  try {
    const written = await runYosys(
      ['-s', 'script'],
      { ...files, script: script.join('\n') },
      { stdout: keep, stderr: keep, fetchProgress() {} },
    );
    return { log: log(), written };
  } catch {
    throw new Error(`Yosys failed: ${log().slice(-1000)}`);
  }
}

/**
 * For each pair, whether Yosys proves the netlist equal to its source wherever that is not x: for all inputs, and
 * from power-up for `steps` steps. With `clocks` a step is any change of the inputs, else a cycle of the one clock.
 */
export async function yosysProves(pairs, models) {
  const files = {};
  const script = models ? [`read_verilog -defer -nooverwrite ${models}`] : [];
  script.push('design -save models');
  pairs.forEach(({ source, netlist, steps = 1, clocks = false }, index) => {
    Object.assign(files, { [`source${index}`]: source, [`netlist${index}`]: netlist });
    const [, top] = /^(?:\(\*.*\*\) )?module (\S+)/m.exec(source);
    const flatten = (name) => [`hierarchy -check -top ${top}`, 'proc -norom', 'flatten -wb', `rename -top ${name}`];
    script.push('design -reset', `read_verilog -sv source${index}`, ...flatten('gold'), 'design -stash gold');
    script.push('design -load models', `${netlist.startsWith('{') ? 'read_json' : 'read_verilog'} netlist${index}`);
    script.push(...flatten('gate'), 'setundef -init -zero gate', 'design -copy-from gold gold');
    script.push('miter -equiv -flatten -ignore_gold_x gold gate miter', 'hierarchy -top miter', 'opt_clean');
    script.push(clocks ? 'clk2fflogic' : 'async2sync');
    script.push(`sat -seq ${steps} -enable_undef -set-def-inputs -set-init-undef -prove trigger 0 miter`);
  });
  const { log } = await yosys(script, files);
  return [...log.matchAll(/SAT proof finished - .*(SUCCESS|FAIL)!/g)].map(([, verdict]) => verdict === 'SUCCESS');
}

/** Each output of a small circuit as a string of 0, 1 and x, by row. */
export function rowsOf({ aig, values, cares }) {
  const rows = range(2 ** aig.inputCount).map((row) =>
    evaluateAig(aig, [...values, ...cares], rowBits(row, aig.inputCount)),
  );
  return values.map((_, output) =>
    rows.map((row) => (row[values.length + output] ? Number(row[output]) : 'x')).join(''),
  );
}

/** Names that no Verilog source could have, an input that is an output too, and clocks that are no inputs. */
export const HOSTILE_BLIF = `.model LUT4
.inputs größe gr__e a\`b "q" /*c //d clock *) 7 y[0]
.outputs y 7 é
.clock phi
.latch y é 1
.latch größe 10 re phi 0
.names größe gr__e a\`b "q" /*c //d clock *) y[0] 10 y
10-1-0-1-- 1
--1-0-1-01 1
.end
`;
