import { onesTable, type Table } from '../../logic/table.ts';
import { TRUE } from '../../network/aig.ts';
import type { Circuit } from '../../network/circuit.ts';
import { aigToNetlist } from '../../network/convert.ts';
import type { Netlist } from '../../network/netlist.ts';
import { cubesOfTable } from '../cubes.ts';
import type { NamedNetlist, Warn } from '../format.ts';
import { netlistWithPlainLatches, refuseAsynchronousResets, withPlainLatches } from '../latches.ts';
import { asWord } from '../names.ts';
import { nameNets, type NetNames } from '../nets/name-nets.ts';
import { INITIAL_VALUES, TRIGGERS } from './model.ts';

const LINE_WIDTH = 100;

export function writeBlifNetlist(source: NamedNetlist, warn: Warn): string {
  const design = netlistWithPlainLatches(source, warn);
  return `${modelLines(design, namesFor(design, warn)).join('\n')}\n.end\n`;
}

export function writeBlifCircuit(source: Circuit, warn: Warn): string {
  const circuit = withPlainLatches(source);
  const design = { ports: circuit.ports, netlist: aigToNetlist({ aig: circuit.aig, outputs: circuit.values }) };
  const names = namesFor(design, warn);
  return `${[...modelLines(design, names), ...exdcLines(circuit, names, warn)].join('\n')}\n.end\n`;
}

function namesFor(design: NamedNetlist, warn: Warn): NetNames {
  refuseAsynchronousResets(design.ports, 'BLIF');
  return nameNets(design, asWord, warn);
}

function modelLines({ ports, netlist }: NamedNetlist, names: NetNames): string[] {
  const { signals, sinks, wires, clocks, outerClocks } = names;
  const latches = ports.latches.map(({ trigger, initial }, index) => {
    const clock = clocks[index];
    const control = trigger || clock ? ` ${TRIGGERS[trigger ?? 'rising']} ${clock ?? 'NIL'}` : '';
    const nets = `${sinks[ports.outputs.length + index]} ${signals[ports.inputs.length + index]}`;
    return `.latch ${nets}${control} ${INITIAL_VALUES.indexOf(initial)}`;
  });
  return [
    `.model ${asWord(ports.name)}`,
    ...listLines('.inputs', signals.slice(0, ports.inputs.length)),
    ...listLines('.outputs', sinks.slice(0, ports.outputs.length)),
    ...listLines('.clock', outerClocks),
    ...latches,
    ...gateLines(netlist, signals),
    ...wires.map(([from, to]) => `.names ${from} ${to}\n1 1`),
  ];
}

function listLines(keyword: string, names: readonly string[]): string[] {
  const lines: string[] = [];
  let line = keyword;
  for (const name of names) {
    if (line !== keyword && line.length + name.length > LINE_WIDTH) {
      lines.push(`${line} \\`);
      line = '';
    }
    line += ` ${name}`;
  }
  return names.length > 0 ? [...lines, line] : [];
}

function gateLines({ inputCount, cells }: Netlist, signals: readonly string[]): string[] {
  const covers: Map<Table, string>[] = [];
  return cells.map(({ fanins, table }, index) => {
    const output = signals[inputCount + index];
    if (table === 0n) return `.names ${output}`;
    if (table === onesTable(fanins.length)) return `.names ${output}\n1`;
    const known = (covers[fanins.length] ??= new Map());
    let rows = known.get(table);
    if (rows === undefined) known.set(table, (rows = `${cubesOfTable(table, fanins.length).join(' 1\n')} 1`));
    return `.names ${fanins.map((fanin) => signals[fanin]).join(' ')} ${output}\n${rows}`;
  });
}

/** A net that feeds several sinks is free only where they all are. ABC wants a condition for every sink. */
function exdcLines({ aig, cares, ports }: Circuit, { signals, sinks, pool }: NetNames, warn: Warn): string[] {
  const sources = signals.slice(0, aig.inputCount);
  const sourceNames = new Set(sources);
  const caresByNet = new Map<string, number>();
  let narrowed = false;
  sinks.forEach((net, index) => {
    const care = sourceNames.has(net) || index >= ports.outputs.length + ports.latches.length ? TRUE : cares[index];
    const other = caresByNet.get(net) ?? care;
    narrowed ||= other !== cares[index];
    if (!sourceNames.has(net)) caresByNet.set(net, aig.or(care, other));
  });
  if (narrowed) warn("some don't cares were dropped: .exdc cannot free an input, a clock or one use of a shared net");
  if ([...caresByNet.values()].every((care) => care === TRUE)) return [];
  const netlist = aigToNetlist({ aig, outputs: [...caresByNet.values()].map((care) => care ^ 1) });
  const inner = [...sources, ...netlist.cells.map((_, index) => pool.claim(`dc${index}`))];
  const nets = [...caresByNet.keys()];
  return [
    '.exdc',
    ...listLines('.inputs', sources),
    ...listLines('.outputs', nets),
    ...gateLines(netlist, inner),
    ...nets.map((net, index) => `.names ${inner[netlist.outputs[index]]} ${net}\n1 1`),
  ];
}
