import { TRUE } from '../../../network/aig.ts';
import type { Circuit } from '../../../network/circuit.ts';
import { aigToNetlist } from '../../../network/convert.ts';
import { type Cell, MUX_TABLE } from '../../../network/netlist.ts';
import { fabricNamed } from '../../../targets/fabrics.ts';
import type { MappedDesign } from '../../format.ts';

/** The constant x. */
const UNKNOWN: Cell & { unknown: true } = { kind: 'constant', fanins: [], table: 0n, unknown: true };

export function constantDigit(cell: Cell): '0' | '1' | 'x' {
  return 'unknown' in cell ? 'x' : cell.table ? '1' : '0';
}

/** A circuit as gates, with a multiplexer before each output that gives x where it is free. */
export function designOfCircuit({ aig, values, cares, ports }: Circuit): MappedDesign {
  const partial = cares.flatMap((care, output) => (care === TRUE ? [] : [output]));
  const roots = values.concat(partial.map((output) => cares[output]));
  const { inputCount, cells, outputs } = aigToNetlist({ aig, outputs: roots });
  const careSignals = outputs.splice(values.length);
  const unknown = inputCount + cells.push(UNKNOWN) - 1;
  partial.forEach((output, index) => {
    cells.push({ kind: 'mux', fanins: [unknown, outputs[output], careSignals[index]], table: MUX_TABLE });
    outputs[output] = inputCount + cells.length - 1;
  });
  return { ports, netlist: { inputCount, cells, outputs }, fabric: fabricNamed('aig') };
}
