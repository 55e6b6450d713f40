import { wiredLatches } from '../../../fabric/latch-cells.ts';
import { primitiveOf } from '../../../fabric/primitives.ts';
import type { Cell, CellKind } from '../../../network/netlist.ts';
import { netSignals } from '../../../network/nets.ts';
import type { MappedDesign } from '../../format.ts';

const SHAPES: Record<CellKind, string> = {
  constant: 'plaintext',
  lut: 'box',
  and: 'ellipse',
  inverter: 'circle',
  mux: 'trapezium',
  'dedicated-mux': 'trapezium',
  carry: 'diamond',
  sum: 'diamond',
};

/** Lines of text as one Graphviz string, in which backslashes and ampersands would be escapes. */
function label(...lines: string[]): string {
  const escape = (line: string): string => line.replace(/["\\]/g, '\\$&').replace(/&/g, '&amp;').replace(/\s/g, ' ');
  return `"${lines.map(escape).join('\\n')}"`;
}

/** An AND gate's table has a single one, whose row says which fan-ins are complemented. */
function isComplemented({ kind, table }: Cell, pin: number): boolean {
  return kind === 'and' && ((Math.log2(Number(table)) >> pin) & 1) === 0;
}

/** A drawing of the cells of the exported netlist, from left to right. */
export function writeDotNetlist({ ports, netlist: mapped, fabric }: MappedDesign): string {
  const { netlist, latches } = wiredLatches(ports, mapped, fabric);
  const nets = netSignals(ports, netlist);
  const lines = [`digraph ${label(ports.name)} {`, '  rankdir=LR;', '  edge [fontsize=9];'];
  const rank = (side: string, prefix: string, names: string[]): void => {
    lines.push(`  { rank=${side}; node [shape=cds, margin=0.15];`);
    names.forEach((name, index) => lines.push(`    ${prefix}${index} [label=${label(name)}];`));
    lines.push('  }');
  };
  rank('source', 'n', ports.inputs);
  rank('sink', 'o', ports.outputs);
  latches.forEach(({ latch, primitive, ...pins }, index) => {
    const node = `n${ports.inputs.length + index}`;
    const state = latch.inverted ? `not ${latch.name}` : latch.name;
    lines.push(`  ${node} [shape=box, peripheries=2, label=${label(primitive?.name ?? 'latch', state)}];`);
    for (const [pin, signal] of Object.entries(pins)) {
      if (signal !== undefined) lines.push(`  n${signal} -> ${node} [label=${pin}, constraint=false];`);
    }
  });
  for (const net of ports.hardNets ?? []) lines.push(`  n${nets.get(net)} [shape=point];`);
  ports.hardCells?.forEach(({ name, type, pins }, index) => {
    lines.push(`  h${index} [shape=box3d, label=${label(type, name)}];`);
    for (const { name: pin, direction, bits } of pins) {
      for (const net of bits.filter((bit) => typeof bit === 'string')) {
        const edge = direction === 'output' ? `h${index} -> n${nets.get(net)}` : `n${nets.get(net)} -> h${index}`;
        lines.push(`  ${edge} [label=${label(pin)}, constraint=false];`);
      }
    }
  });
  netlist.cells.forEach((cell, index) => {
    const node = `n${netlist.inputCount + index}`;
    const { name, inputs, init } = primitiveOf(cell, fabric);
    lines.push(`  ${node} [shape=${SHAPES[cell.kind]}, label=${init ? label(name, init.literal) : label(name)}];`);
    cell.fanins.forEach((fanin, pin) => {
      const style = isComplemented(cell, pin) ? 'arrowhead=odot' : 'arrowhead=normal';
      lines.push(
        `  n${fanin} -> ${node} [${cell.kind === 'and' ? style : `label=${label(inputs[cell.pins?.[pin] ?? pin].pin)}`}];`,
      );
    });
  });
  ports.outputs.forEach((_, index) => lines.push(`  n${netlist.outputs[index]} -> o${index};`));
  lines.push('}', '');
  return lines.join('\n');
}
