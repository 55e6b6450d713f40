import type { Fabric } from '../../../fabric/fabric.ts';
import { parseFabric } from '../../../fabric/parse-fabric.ts';
import { VENDOR_FABRICS } from '../../../fabric/vendors.ts';
import { InputError } from '../../../support/errors.ts';
import type { Warn } from '../../format.ts';
import { checkLimit, LIMITS } from '../../limits.ts';
import { quoted } from '../../source.ts';
import { ATTRIBUTES, decodeAttribute } from '../attributes.ts';
import type { JsonModule } from '../yosys-json.ts';
import { connect, type Elaboration, tristateError } from './connect.ts';
import { FLOATING, type Gate, GateGraph, inverter, type Net, type Register } from './gates.ts';
import { interfaceOf, type ModuleInterface, portsOf, refuseInouts } from './module-interface.ts';
import { type Locate, type NetFacts, placeOf, Wires } from './wires.ts';

export interface NamedRegister extends Register {
  facts: NetFacts;
}

/** A flat module as one-bit gates between its ports and registers. */
export interface Design extends ModuleInterface {
  name: string;
  /** Those that an output depends on, in the order of the source. */
  registers: NamedRegister[];
  /** In topological order. */
  gates: Map<Net, Gate>;
  /** The nets that are read and have no driver. */
  undriven: NetFacts[];
  wires: Wires;
}

export async function elaborate(name: string, module: JsonModule, locate: Locate, warn: Warn): Promise<Design> {
  refuseInouts(module, locate);
  const graph = new GateGraph();
  const elaboration = { module, graph, wires: new Wires(module, graph, locate), locate, warn };
  const all = connect(elaboration, await fabricsOf(module)).map((register) => named(register, elaboration));
  for (const register of all) graph.drivers[register.state] = register;

  const walk = new Walk(elaboration);
  for (const [port, { direction, bits, attributes }] of portsOf(module)) {
    if (direction !== 'output') continue;
    if (bits.includes('z')) throw tristateError(port, placeOf(attributes, locate));
    for (const bit of bits) walk.visit(graph.net(bit));
  }
  // An export keeps a latch that its logic no longer needs, so that the latches match its source's.
  for (const { state, facts } of all) if (facts.exported) walk.visit(state);
  for (const { data, clock, enable, reset } of walk.registers) {
    for (const net of [data, enable?.net, reset?.net]) if (net !== undefined) walk.visit(net);
    if (clock !== undefined && graph.drivers[clock] !== 'input') walk.visit(clock);
  }
  checkLimit(walk.registers.size, LIMITS.ports, 'latches');
  return {
    name,
    ...interfaceOf(module, graph, (net) => !walk.seen.has(net)),
    registers: all.filter((register) => walk.registers.has(register)).sort(inSourceOrder),
    gates: walk.gates,
    wires: elaboration.wires,
    undriven: walk.undriven.map((net) => elaboration.wires.facts(net)),
  };
}

async function fabricsOf({ attributes }: JsonModule): Promise<readonly Fabric[]> {
  const description = decodeAttribute(attributes?.[ATTRIBUTES.fabric]);
  return description === undefined ? VENDOR_FABRICS : [await parseFabric(description)];
}

/** Undoes the inversion of a state. That changes nothing that the module does, so the attribute needs no trust. */
function named(register: Register, { graph, wires }: Elaboration): NamedRegister {
  const facts = wires.facts(register.state);
  const { data, reset, initial = facts.initial } = register;
  if (!facts.inverted) return { ...register, initial, facts };
  const state = graph.add(undefined);
  graph.drivers[register.state] = inverter(state);
  return {
    ...{ ...register, state, facts, data: graph.add(inverter(data)) },
    initial: initial === undefined ? undefined : !initial,
    reset: reset && { ...reset, value: !reset.value },
  };
}

/** By line where the source has lines. Without, and in an export of ours, the cells' numbers give the order. */
function inSourceOrder(a: NamedRegister, b: NamedRegister): number {
  const compare = (x: string, y: string): number => x.length - y.length || (x < y ? -1 : Number(x > y));
  return (
    (a.facts.place.line ?? 0) - (b.facts.place.line ?? 0) ||
    (a.facts.exported ? compare(a.cell.name, b.cell.name) : compare(a.facts.wire, b.facts.wire)) ||
    a.facts.position - b.facts.position
  );
}

/** Collects what some nets depend on, up to the inputs and the registers. */
class Walk {
  readonly seen = new Set<Net>();
  readonly gates = new Map<Net, Gate>();
  readonly registers = new Set<Register>();
  readonly undriven: Net[] = [];
  private readonly graph: GateGraph;
  private readonly wires: Wires;

  constructor({ graph, wires }: Elaboration) {
    this.graph = graph;
    this.wires = wires;
  }

  visit(root: Net): void {
    const path: { net: Net; gate: Gate; next: number }[] = [];
    const namedOnPath = (from: number): NetFacts => {
      const nets = path.slice(from).map(({ net }) => net);
      return this.wires.facts(nets.findLast((net) => this.wires.isNamed(net)) ?? root);
    };
    const enter = (net: Net): void => {
      if (net === FLOATING) throw tristateError(namedOnPath(0).name, namedOnPath(0).place);
      if (net < FLOATING || this.gates.has(net)) return;
      const gate = this.graph.gate(net);
      if (this.seen.has(net)) {
        if (!gate) return;
        const { name, place } = namedOnPath(path.findIndex((step) => step.net === net));
        throw new InputError(`${quoted(name)} is in a combinational loop`, place);
      }
      this.seen.add(net);
      const register = this.graph.register(net);
      if (gate) path.push({ net, gate, next: 0 });
      else if (register) this.registers.add(register);
      else if (!this.graph.drivers[net]) this.undriven.push(net);
    };
    enter(root);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      if (step.next < step.gate.inputs.length) enter(step.gate.inputs[step.next++]);
      else this.gates.set(step.net, (path.pop() ?? step).gate);
    }
  }
}
