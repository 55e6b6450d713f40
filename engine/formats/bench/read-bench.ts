import { onesTable } from '../../logic/table.ts';
import type { Circuit } from '../../network/circuit.ts';
import type { Latch } from '../../network/ports.ts';
import { InputError } from '../../support/errors.ts';
import type { NamedNetlist, ReadContext, SourceFile } from '../format.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { Lines, uncommented } from '../lines.ts';
import { graphToCircuit, graphToNetlist } from '../nets/elaborate.ts';
import { constantLogic, type GateLogic, NetGraph, WIRE } from '../nets/net-graph.ts';
import { stemOf } from '../source.ts';
import { counted, quoted } from '../../support/text.ts';

interface GateType {
  /** Any number from 1 where absent. */
  pins?: number;
  logic: (pins: number) => GateLogic;
}

const allOf = (bit: string, value: boolean): GateType => ({
  logic: (pins) => ({ kind: 'cover', cubes: [bit.repeat(pins)], value }),
});

const GATES: Record<string, GateType | undefined> = {
  AND: allOf('1', true),
  NAND: allOf('1', false),
  OR: allOf('0', false),
  NOR: allOf('0', true),
  XOR: { logic: () => ({ kind: 'parity', inverted: false }) },
  XNOR: { logic: () => ({ kind: 'parity', inverted: true }) },
  NOT: { ...allOf('0', true), pins: 1 },
  BUF: { pins: 1, logic: () => WIRE },
  BUFF: { pins: 1, logic: () => WIRE },
  MUX: { pins: 3, logic: () => ({ kind: 'cover', cubes: ['11-', '0-1'], value: true }) },
  GND: { pins: 0, logic: () => constantLogic(false) },
  VDD: { pins: 0, logic: () => constantLogic(true) },
};

/** ABC reads an initial value after DFF. It writes every flip-flop as a DFFRSE, which has none and is given 0. */
const FLIP_FLOPS: Record<string, Latch['initial'] | undefined> = {
  DFF: 'unknown',
  DFF0: 'zero',
  DFF1: 'one',
  DFFRSE: 'zero',
};

export function readBenchCircuit([file]: readonly SourceFile[], context: ReadContext): Circuit {
  return graphToCircuit(parseBench(file.text, context), stemOf(file.name));
}

export function readBenchNetlist([file]: readonly SourceFile[], context: ReadContext): NamedNetlist {
  return graphToNetlist(parseBench(file.text, context), stemOf(file.name));
}

function parseBench(text: string, { options, warn }: ReadContext): NetGraph {
  const graph = new NetGraph();
  const lines = new Lines(text);
  for (let raw = lines.next(); raw !== undefined; raw = lines.next()) {
    const line = lines.number;
    const content = uncommented(raw);
    const port = /^(input|output)\s*\(\s*([^\s(),=]+)\s*\)$/i.exec(content);
    const assignment = /^([^\s(),=]+)\s*=([^()]*)(?:\(([^()]*)\))?$/.exec(content);
    if (port?.[1].toLowerCase() === 'input') graph.addInput(graph.net(port[2]), line);
    else if (port) graph.addOutput(graph.net(port[2]), line);
    else if (assignment) addGate(graph, assignment[1], assignment[2].trim(), assignment[3]?.trim() ?? '', line);
    // Words above the first statement are a title.
    else if (content !== '' && (graph.names.length > 0 || /=|^(input|output)\s*\(/i.test(content))) {
      throw new InputError(`expected INPUT(name), OUTPUT(name) or name = GATE(pins), but found ${quoted(content)}`, {
        line,
      });
    }
  }
  // ABC uses these nets without defining them.
  for (const [name, value] of Object.entries({ gnd: false, vdd: true })) {
    if (graph.has(name) && !graph.isDriven(graph.net(name)))
      graph.addGate({ output: graph.net(name), fanins: [], logic: constantLogic(value), line: 1 });
  }
  if (options.tieUndriven) graph.tieUndriven(warn);
  return graph;
}

function addGate(graph: NetGraph, name: string, head: string, list: string, line: number): void {
  const pins = list === '' ? [] : list.split(/[\s,]+/);
  if (pins.includes('')) throw new InputError('a pin has no name', { line });
  const [output, ...fanins] = [name, ...pins].map((net) => graph.net(net));
  const keyword = head.toUpperCase();
  if (keyword.startsWith('LUT'))
    return graph.addGate({ output, fanins, logic: lutLogic(head, pins.length, line), line });
  const type = GATES[keyword];
  const initial = FLIP_FLOPS[keyword];
  if (!type && !initial) throw new InputError(`unknown gate ${quoted(head)}`, { line });
  const wanted = type ? type.pins : keyword === 'DFFRSE' ? 5 : 1;
  if (wanted === undefined ? pins.length === 0 : pins.length !== wanted) {
    throw new InputError(`${keyword} takes ${wanted === undefined ? 'one pin or more' : counted(wanted, 'pin')}`, {
      line,
    });
  }
  if (type) graph.addGate({ output, fanins, logic: type.logic(pins.length), line });
  else if (pins.slice(1).some((pin) => pin.toLowerCase() !== 'gnd'))
    throw new InputError('DFFRSE is read as ABC writes it, with gnd on every pin but the first', { line });
  else graph.addLatch({ data: fanins[0], state: output, initial: initial ?? 'unknown', line });
}

function lutLogic(head: string, pins: number, line: number): GateLogic {
  const digits = /^LUT\s*(0x[\da-f]+)$/i.exec(head)?.[1];
  if (digits === undefined) throw new InputError('expected a table in hexadecimal, as in LUT 0x8 (a, b)', { line });
  checkLimit(pins, LIMITS.tableInputs, 'pins on a LUT', { line });
  const table = BigInt(digits);
  // One digit holds four rows, so a smaller table is written repeated.
  if (table > onesTable(Math.max(pins, 2)))
    throw new InputError(`the table is too long for ${counted(pins, 'pin')}`, { line });
  return { kind: 'table', table: table & onesTable(pins) };
}
