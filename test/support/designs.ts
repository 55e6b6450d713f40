import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fabricNamed } from '../../engine/targets/fabrics.ts';
import { mapCircuit } from '../../engine/flow/map-circuit.ts';
import { inferenceFor } from '../../engine/flow/options.ts';
import { verifyRun } from '../../engine/flow/prove-run.ts';
import { inferenceIn } from '../../engine/formats/hdl/attributes.ts';
import { readCircuit, readNetlist } from '../../engine/formats/read.ts';
import { exportText, textSource } from './hdl.ts';
import { ROOT } from './paths.ts';

export const MIXED = readFileSync(join(ROOT, 'test/engine/design/designs/mixed.v'), 'utf8');

export async function readFor(fabric, text, infer = {}, name = 'design.v', device) {
  return readCircuit([textSource(name, text)], { inference: inferenceFor({ fabric, device, infer }) });
}

/** Reads a design for a family and maps it quickly. */
export async function mapFor(fabric, text, options = {}, name = 'design.v') {
  const { circuit, warnings } = await readFor(fabric, text, options.infer, name, options.device);
  const run = await mapCircuit(circuit, { fabric, effort: 'quick', ...options }, { fitsFlipFlops: true });
  return { circuit, run, warnings, design: { ports: run.ports, netlist: run.netlist, fabric: fabricNamed(fabric) } };
}

/** The top module of a design's JSON, with its cells as a list. */
export async function writtenModule(design) {
  const [module] = Object.values(JSON.parse(await exportText('json', design)).modules);
  const cells = Object.entries(module.cells).map(([name, cell]) => ({ name, ...cell }));
  return { ...module, cells, ofType: (pattern) => cells.filter(({ type }) => pattern.test(type)) };
}

/** Reads an export back and proves it against its circuit, as `caremap verify` does. */
export async function verifyText(circuit, text, format) {
  const hardCells = new Map(circuit.ports.hardCells?.map((cell) => [cell.name, cell]));
  const back = await readNetlist([textSource('back', text)], { format, hardCells, inference: inferenceIn(text) });
  return verifyRun(circuit, back, { ignoreDontCares: false, reachable: false });
}
