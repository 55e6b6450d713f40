import {
  FLOATING,
  type Gate,
  type GateGraph,
  inverter,
  lut,
  mux,
  type Net,
  ONE,
  TABLES,
  ZERO,
} from '../../../word/gates/gates.ts';

/** The inputs of a gate that it can pass on as they are, z included. */
function passedOn({ kind, inputs }: Gate): Net[] {
  if (kind === 'wire') return inputs;
  if (kind === 'mux') return inputs.slice(0, 2);
  return kind === 'select' ? inputs.filter((_, at) => at % 2 === 0) : [];
}

/** Finds when a net is driven, which is whenever the branches before it do not pick z. */
export class Enables {
  private readonly enables = new Map<Net, Net>([[FLOATING, ZERO]]);
  private readonly graph: GateGraph;

  constructor(graph: GateGraph) {
    this.graph = graph;
  }

  /** A net that is 1 while `root` is driven. It is the constant where that is always so. */
  of(root: Net): Net {
    const { graph, enables } = this;
    if (!graph.hasFloating) return ONE;
    const entered = new Set<Net>();
    const stack = [root];
    while (stack.length > 0) {
      const net = stack[stack.length - 1];
      const gate = enables.has(net) ? undefined : graph.gate(net);
      if (gate && !entered.has(net)) {
        entered.add(net);
        stack.push(...passedOn(gate).filter((input) => !entered.has(input)));
        continue;
      }
      if (!enables.has(net)) enables.set(net, gate ? this.enableOf(gate) : ONE);
      stack.pop();
    }
    return enables.get(root) ?? ONE;
  }

  /** One gate for several drivers of a net, each of which lets go of it at times. */
  joined(drivers: readonly Net[]): Gate {
    return { kind: 'select', inputs: [FLOATING, ...drivers.flatMap((net) => [this.of(net), net])], table: 0n };
  }

  private enableOf(gate: Gate): Net {
    const { graph, enables } = this;
    const branches = passedOn(gate).map((net) => enables.get(net) ?? ONE);
    if (branches.every((enable) => enable === branches[0])) return branches[0] ?? ONE;
    if (gate.kind === 'mux') {
      const [whenZero, whenOne] = branches;
      if (whenZero > ONE || whenOne > ONE) return graph.add(mux(gate.inputs[2], whenOne, whenZero));
      return whenOne === ONE ? gate.inputs[2] : graph.add(inverter(gate.inputs[2]));
    }
    const conditions = gate.inputs.filter((_, at) => at % 2 === 1);
    const taken = conditions.map((condition, at) => graph.add(lut(TABLES.and, [condition, branches[at + 1]])));
    return graph.add(mux(graph.reduce(TABLES.or, conditions), graph.reduce(TABLES.or, taken), branches[0]));
  }
}
