// A worker thread: maps each design that it is sent to every fabric, so that Yosys reads a design only once.
import { parentPort, workerData } from 'node:worker_threads';
import { fabricNamed } from '../../../engine/fabric/fabrics.ts';
import { countCells } from '../../../engine/fabric/primitives.ts';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { readCircuit } from '../../../engine/formats/read.ts';

const { fabrics, ...options } = workerData;

parentPort.on('message', async ({ name, text }) => {
  const { circuit } = await readCircuit([{ name: `${name}.sv`, bytes: new TextEncoder().encode(text) }]);
  const cells = {};
  for (const fabric of fabrics) {
    const { netlist, proof } = await mapCircuit(circuit, { ...options, fabric });
    if (proof !== 'proved') throw new Error(`${name} on ${fabric} is ${proof}`);
    // With the ports, these are the cells of the export: LUTs that fit flip-flops are in.
    cells[fabric] = countCells(netlist, fabricNamed(fabric), circuit.ports);
  }
  parentPort.postMessage(cells);
});
