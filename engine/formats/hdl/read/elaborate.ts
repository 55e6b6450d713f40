import type { Fabric } from '../../../fabric/fabric.ts';
import { tableBit, tableFromRows } from '../../../logic/table.ts';
import { parseFabric } from '../../fabric/parse-fabric.ts';
import { VENDOR_FABRICS } from '../../../targets/fabrics.ts';
import { TARGETS } from '../../../targets/targets.ts';
import type { Change } from '../../../network/changes.ts';
import { MUX_TABLE } from '../../../network/netlist.ts';
import {
  isKept,
  KEPT_WIRE,
  type Recoding,
  type RemovedLatch,
  type StateRelation,
  withAims,
} from '../../../network/ports.ts';
import { InputError } from '../../../support/errors.ts';
import { buildPlainDividers, runWordPasses, type WordRecord } from '../../../word/passes.ts';
import type { Warn } from '../../format.ts';
import { checkLimit, LIMITS } from '../../../support/limits.ts';
import { quoted } from '../../../support/text.ts';
import { ATTRIBUTES, decodeAttribute, decodeRecoded, decodeRelation, decodeRemoved } from '../attributes.ts';
import type { JsonModule } from '../../../word/yosys-json.ts';
import { connect } from './connect.ts';
import { isForDspBlocks, useDspBlocks } from './dsp/dsp-blocks.ts';
import type { Elaboration, FlatModule } from './elaboration.ts';
import { withoutFalseLatches } from './false-latches.ts';
import { type Gate, GateGraph, inverter, type Net, ONE, type Register, TABLES } from '../../../word/gates/gates.ts';
import { authorsAttributes, type HardInstance, instanceName, lutInstance } from './hard-cells.ts';
import { separateLatchResets } from './latch-resets.ts';
import { interfaceOf, type ModuleInterface } from './module-interface.ts';
import { connectPorts } from './pads.ts';
import { Enables } from './tristates.ts';
import { type LoopBreaker, Walk } from '../../../word/gates/walk.ts';
import { type NetFacts, Wires } from './wires.ts';

export interface NamedRegister extends Register {
  facts: NetFacts;
}

/** A flat module as one-bit gates between its ports, registers and hard cells. */
export interface GateDesign extends ModuleInterface, FlatModule {
  /** Those that an output or a hard cell depends on, in the order of the source. */
  registers: NamedRegister[];
  instances: HardInstance[];
  /** The nets that hard cells drive and something reads. */
  hardNets: Net[];
  /** In topological order. */
  gates: Map<Net, Gate>;
  /** The nets that are read and have no driver. */
  undriven: NetFacts[];
  /** Of an export of ours: the source's latches that it does without. */
  removed?: RemovedLatch[];
  recoded?: Recoding[];
  relation?: StateRelation;
  changes: Change[];
  words?: WordRecord;
  graph: GateGraph;
  wires: Wires;
}

export async function elaborate(flat: FlatModule, warn: Warn): Promise<GateDesign> {
  const { module, locate, inference } = flat;
  const words =
    inference && flat.hardCells === 'source'
      ? runWordPasses(module, inference, {
          staysWhole: (cell) => isForDspBlocks(cell, inference),
          useBlocks: () => useDspBlocks(module, inference, warn),
        })
      : undefined;
  if (!words) buildPlainDividers(module);
  const graph = new GateGraph();
  graph.avoidsChains = inference?.carry === false;
  const fabric = VENDOR_FABRICS.find(({ name }) => name === inference?.family);
  const elaboration: Elaboration = { ...flat, graph, wires: new Wires(module, graph, locate), fabric, warn };
  const { registers, instances } = connect(elaboration, await fabricsOf(module));
  separateLatchResets(registers, elaboration);
  const declared = registers.map((register) => named(register, elaboration));
  for (const register of declared) graph.drivers[register.state] = register;
  const all = declared.some(({ facts }) => facts.exported) ? declared : withoutFalseLatches(declared, graph);
  const ports = connectPorts(elaboration, instances);
  // A clock stays one net across the ports of modules that are kept apart.
  const source = (net: Net): Net => graph.beforeWires(net, ['wire', 'boundary']);
  for (const register of all) register.clock &&= source(register.clock);
  for (const { direction, nets } of instances.flatMap(({ pins }) => pins)) {
    if (direction === 'input' && nets.length === 1 && source(nets[0]) !== graph.beforeWires(nets[0]))
      nets[0] = source(nets[0]);
  }
  instances.push(...keptWires(elaboration));
  if (fabric && typeof flat.hardCells !== 'object') instances.push(...latchesAsLuts(all, fabric, elaboration));

  const inLoops = new Set(flat.inLoops);
  const walk = new Walk(graph, loopBreaker(elaboration, instances, inLoops));
  for (const { direction, nets } of ports) if (direction === 'output') for (const net of nets) walk.visit(net);
  for (const { pins } of instances) {
    for (const { direction, nets } of pins) if (direction !== 'output') for (const net of nets) walk.visit(net);
  }
  // An export keeps a latch that its logic no longer needs, so that the latches match its source's.
  for (const { state, facts } of all) if (facts.exported || (fabric && isKept(facts.attributes))) walk.visit(state);
  for (const { data, clock, enable, reset } of walk.registers) {
    for (const net of [data, enable?.net, reset?.net]) if (net !== undefined) walk.visit(net);
    if (clock !== undefined && graph.drivers[clock] !== 'input') walk.visit(clock);
  }
  if (inLoops.size > (flat.inLoops?.size ?? 0)) return elaborate({ ...flat, inLoops }, warn);
  checkLimit(walk.registers.size, LIMITS.ports, 'latches');
  const used = all.filter((register) => walk.registers.has(register)).sort(inSourceOrder);
  refuseOtherStarts(used, elaboration);
  refuseStoredZ(used, elaboration);
  return {
    ...flat,
    ...interfaceOf(ports, (net) => !walk.seen.has(net)),
    registers: used,
    instances,
    gates: walk.gates,
    changes: (words?.changes ?? []).map(({ source, ...change }) => ({ ...change, ...locate(source) })),
    words,
    inference: inference && withAims(inference, inference.aims ?? {}, words?.asked),
    graph,
    wires: elaboration.wires,
    hardNets: [...walk.seen].filter((net) => graph.drivers[net] === 'hard'),
    undriven: walk.undriven.filter((net) => isSlip(net, elaboration)).map((net) => elaboration.wires.facts(net)),
    removed: decodeRemoved(module.attributes?.[ATTRIBUTES.removed]),
    recoded: decodeRecoded(module.attributes?.[ATTRIBUTES.recoded]),
    relation: decodeRelation(module.attributes?.[ATTRIBUTES.relation]),
  };
}

/** Yosys leaves a memory's missing words undriven too, and a two-state variable that nothing drives is 0. */
function isSlip(undriven: Net, { wires }: Elaboration): boolean {
  return !wires.twoState.has(undriven) && !wires.facts(undriven).wire.includes('$');
}

/**
 * On a vendor's fabric a loop runs through a LUT of its own, as a ring oscillator needs. In a finished netlist, its cells
 * join `inLoops` instead. Elsewhere it is refused.
 */
function loopBreaker(
  { graph, wires, fabric, hardCells, warn }: Elaboration,
  instances: HardInstance[],
  inLoops: Set<string>,
): LoopBreaker {
  const cuts = new Map<Net, Net>();
  return (loop) => {
    const { name, place } = wires.facts(loop.findLast((net) => wires.isNamed(net)) ?? loop[0]);
    if (!fabric) throw new InputError(`${quoted(name)} is in a combinational loop`, place);
    if (hardCells === 'netlist') {
      for (const net of loop) inLoops.add(graph.cells[net]?.name ?? '');
      return ONE;
    }
    let cut = cuts.get(loop[0]);
    if (cut !== undefined) return cut;
    if (cuts.size === 0) warn(`${quoted(name)} is in a combinational loop, whose timing nothing checks`, place);
    cuts.set(loop[0], (cut = graph.add('hard')));
    instances.push(lutInstance(`loop_${cuts.size}`, TABLES.buffer, [loop[0]], cut, fabric));
    return cut;
  };
}

/** Where a family has no level-sensitive latch, one LUT that reads itself stands in. */
function latchesAsLuts(
  registers: readonly NamedRegister[],
  fabric: Fabric,
  { graph, warn }: Elaboration,
): HardInstance[] {
  if (fabric.flipFlops?.some(({ trigger }) => trigger === 'high')) return [];
  const latches = registers.filter(({ trigger }) => trigger === 'high' || trigger === 'low');
  return latches.map(({ state, data, clock = ONE, trigger, reset, facts, cell }, index) => {
    const subject = `${quoted(facts.name)} is a level-sensitive latch, which ${fabric.name} lacks`;
    if (facts.initial !== undefined)
      throw new InputError(`${subject}, and a LUT cannot hold its initial value`, cell.place);
    if (index === 0) warn(`${subject}, so it became a LUT that reads itself`, cell.place);
    graph.drivers[state] = 'hard';
    const pins = trigger === 'high' ? [state, data, clock] : [data, state, clock];
    if (!reset) return lutInstance(`${facts.name}_latch`, MUX_TABLE, pins, state, fabric);
    const table = tableFromRows(4, (row) =>
      row >= 8 === reset.activeHigh ? reset.value : tableBit(MUX_TABLE, row % 8),
    );
    return lutInstance(`${facts.name}_latch`, table, [...pins, reset.net], state, fabric);
  });
}

/** In some families, a cell with an asynchronous reset powers up at that reset's value. */
function refuseOtherStarts(registers: readonly NamedRegister[], { inference }: Elaboration): void {
  if (!inference || !TARGETS[inference.family].yosys.startsAtResetValue) return;
  const other = registers.find(({ reset, initial }) => reset?.asynchronous && initial === !reset.value);
  if (!other?.cell.type.startsWith('$')) return;
  const cause = `on ${inference.family}, ${quoted(other.facts.name)} can only start at the value of its asynchronous reset`;
  throw new InputError(`${cause}; give it that initial value, or none`, other.cell.place);
}

function keptWires({ module, graph, fabric }: Elaboration): HardInstance[] {
  return Object.entries(fabric ? (module.netnames ?? {}) : {}).flatMap(
    ([key, { bits, attributes }]): HardInstance[] => {
      if (!isKept(attributes) || key.startsWith('$') || Object.hasOwn(module.ports, key)) return [];
      const nets = bits.map((bit) => graph.net(bit));
      if (nets.every((net) => graph.register(net)) && attributes?.[ATTRIBUTES.name] === undefined) return [];
      const pins = [{ name: 'A', direction: 'input' as const, nets }];
      const name = instanceName(key, attributes);
      return [{ name, type: KEPT_WIRE, parameters: {}, attributes: authorsAttributes(attributes) ?? {}, pins }];
    },
  );
}

/** Only JSON can have such a register: the Verilog reader makes two of it. */
function refuseStoredZ(registers: readonly NamedRegister[], { graph }: Elaboration): void {
  const enables = new Enables(graph);
  const register = registers.find(({ cell, data }) => cell.type.startsWith('$') && enables.of(data) !== ONE);
  if (!register) return;
  const cause = `the flip-flop ${quoted(register.facts.name)} is given z, which it cannot hold; map the Verilog source instead`;
  throw new InputError(cause, register.cell.place);
}

async function fabricsOf({ attributes }: JsonModule): Promise<readonly Fabric[]> {
  const description = decodeAttribute(attributes?.[ATTRIBUTES.fabric]);
  return description === undefined ? VENDOR_FABRICS : [await parseFabric(description)];
}

/** Undoes the inversion of a state. That changes nothing that the module does, so the attribute needs no trust. */
function named(register: Register, { graph, wires, fabric }: Elaboration): NamedRegister {
  const facts = wires.facts(register.state);
  // These are the values that the family's flip-flops take where Yosys's flow leaves the choice to them.
  const powerUp = fabric && register.reset?.value === true && fabric.flipFlops?.some(({ initial }) => initial);
  const { data, reset, initial = facts.initial ?? powerUp } = register;
  if (!facts.inverted) return { ...register, initial, facts };
  const state = graph.add(undefined);
  graph.drivers[register.state] = inverter(state);
  return {
    ...register,
    state,
    facts,
    data: graph.add(inverter(data)),
    initial: initial === undefined ? undefined : !initial,
    reset: reset && { ...reset, value: !reset.value },
  };
}

/** By line where the source has lines. An export of ours lists its latches in their order. */
function inSourceOrder(a: NamedRegister, b: NamedRegister): number {
  const compare = (x: string, y: string): number => x.length - y.length || (x < y ? -1 : Number(x > y));
  return (
    (a.facts.place.line ?? 0) - (b.facts.place.line ?? 0) ||
    (a.facts.exported ? 0 : compare(a.facts.wire, b.facts.wire)) ||
    a.facts.position - b.facts.position
  );
}
