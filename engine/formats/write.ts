import { fabricNamed } from '../targets/fabrics.ts';
import { compact } from '../network/aig.ts';
import { type Circuit, fullySpecified, hasDontCares } from '../network/circuit.ts';
import { aigToNetlist, netlistToAig } from '../network/convert.ts';
import { InputError } from '../support/errors.ts';
import type { Format, MappedDesign, Writer } from './format.ts';
import { formatNamed } from './formats.ts';
import { droppedDontCares, refuseHardCells } from './losses.ts';

export interface Written {
  bytes: Uint8Array;
  /** What the format could not hold. */
  warnings: string[];
}

/** Whether a format has instances of a vendor's cells, and flip-flops with enables and resets. */
export function holdsHardCells(formatName: string): boolean {
  return ['verilog', 'json', 'dot'].includes(formatNamed(formatName).name);
}

export async function writeNetlist(formatName: string, design: MappedDesign): Promise<Written> {
  const format = formatNamed(formatName);
  if (!holdsHardCells(formatName)) refuseHardCells(design.ports, format.summary);
  if (format.writeNetlist) return run(await format.writeNetlist(), design);
  if (!format.writeCircuit) throw unwritable(format);
  const written = run(await format.writeCircuit(), {
    ...fullySpecified(netlistToAig(design.netlist)),
    ports: design.ports,
  });
  if (design.fabric.cell !== 'and')
    written.warnings.push(`${format.summary} holds the netlist's function, but not its cells`);
  return written;
}

export async function writeCircuit(formatName: string, circuit: Circuit): Promise<Written> {
  const format = formatNamed(formatName);
  if (!holdsHardCells(formatName)) refuseHardCells(circuit.ports, format.summary);
  if (format.writeCircuit) return run(await format.writeCircuit(), copyOf(circuit));
  if (!format.writeNetlist) throw unwritable(format);
  const netlist = aigToNetlist({ aig: circuit.aig, outputs: circuit.values });
  const written = run(await format.writeNetlist(), { ports: circuit.ports, netlist, fabric: fabricNamed('aig') });
  if (hasDontCares(circuit)) written.warnings.push(droppedDontCares(format.summary));
  return written;
}

/** Writers may add gates, which must not show in a later run on the caller's circuit. */
function copyOf({ aig: source, values, cares, ports }: Circuit): Circuit {
  const { aig, outputs } = compact({ aig: source, outputs: [...values, ...cares] });
  return { aig, ports, values: outputs.slice(0, values.length), cares: outputs.slice(values.length) };
}

function run<Design>(writer: Writer<Design>, design: Design): Written {
  const warnings: string[] = [];
  const content = writer(design, (cause) => warnings.push(cause));
  return { bytes: typeof content === 'string' ? new TextEncoder().encode(content) : content, warnings };
}

function unwritable({ summary }: Format): InputError {
  return new InputError(`${summary} is only read, not written`);
}
