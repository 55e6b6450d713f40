import { type Circuit, hasDontCares } from '../../network/circuit.ts';
import { aigToNetlist } from '../../network/convert.ts';
import type { Cell } from '../../network/netlist.ts';
import type { NamedNetlist, Warn } from '../format.ts';
import { netlistWithPlainLatches, refuseAsynchronousResets } from '../latches.ts';
import { droppedDontCares, refuseOtherClocks } from '../losses.ts';
import { nameNets } from '../nets/name-nets.ts';

export function writeBenchCircuit(circuit: Circuit, warn: Warn): string {
  if (hasDontCares(circuit)) warn(droppedDontCares('BENCH'));
  return writeBenchNetlist(
    { ports: circuit.ports, netlist: aigToNetlist({ aig: circuit.aig, outputs: circuit.values }) },
    warn,
  );
}

/** AND gates and inverters are written in the ISCAS dialect, and other cells as LUTs. */
export function writeBenchNetlist(source: NamedNetlist, warn: Warn): string {
  refuseAsynchronousResets(source.ports, 'BENCH');
  refuseOtherClocks(source.ports, 'BENCH');
  if (source.ports.latches.some(({ initial }) => initial === 'zero' || initial === 'one')) {
    warn("BENCH cannot hold the latches' initial values: they were dropped");
  }
  const design = netlistWithPlainLatches(source, warn);
  const { ports, netlist } = design;
  const { signals, sinks, wires, pool } = nameNets(design, (name) => name.replace(/[\s#(),=]/g, '_') || '_', warn);
  const lines = [
    `# ${ports.name.replace(/\s/g, ' ')}`,
    ...ports.inputs.map((_, input) => `INPUT(${signals[input]})`),
    ...ports.outputs.map((_, output) => `OUTPUT(${sinks[output]})`),
    ...ports.latches.map(
      (_, index) => `${signals[ports.inputs.length + index]} = DFF(${sinks[ports.outputs.length + index]})`,
    ),
  ];
  const inverses = new Map<string, string>();
  const inverse = (net: string): string => {
    const name = inverses.get(net) ?? pool.claim(`${net}_n`);
    if (!inverses.has(net)) lines.push(`${name} = NOT(${net})`);
    inverses.set(net, name);
    return name;
  };
  netlist.cells.forEach((cell, index) => {
    const gate = gateOf(
      cell,
      cell.fanins.map((fanin) => signals[fanin]),
      inverse,
    );
    lines.push(`${signals[netlist.inputCount + index]} = ${gate}`);
  });
  for (const [from, to] of wires) lines.push(`${to} = BUFF(${from})`);
  return `${lines.join('\n')}\n`;
}

function gateOf({ kind, table }: Cell, pins: readonly string[], inverse: (net: string) => string): string {
  const [a, b] = pins;
  if (pins.length === 0) return table === 0n ? 'gnd' : 'vdd';
  if (pins.length === 1 && table === 0b01n) return `NOT(${a})`;
  if (pins.length === 1 && table === 0b10n) return `BUFF(${a})`;
  if (kind === 'and' && table === 0b0001n) return `NOR(${a}, ${b})`;
  if (kind === 'and' && table === 0b0010n) return `AND(${a}, ${inverse(b)})`;
  if (kind === 'and' && table === 0b0100n) return `AND(${inverse(a)}, ${b})`;
  if (kind === 'and' && table === 0b1000n) return `AND(${a}, ${b})`;
  return `LUT 0x${table.toString(16).padStart(Math.ceil(2 ** pins.length / 4), '0')} (${pins.join(', ')})`;
}
