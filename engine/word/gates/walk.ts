import { FLOATING, type Gate, type GateGraph, type Net, type Register } from './gates.ts';

/** Is given the nets of a combinational loop, and gives a net that is to stand for the first of them. */
export type LoopBreaker = (loop: Net[]) => Net;

/** Collects what some nets depend on, up to the inputs, the registers and the hard cells. */
export class Walk {
  readonly seen = new Set<Net>();
  /** In topological order. */
  readonly gates = new Map<Net, Gate>();
  readonly registers = new Set<Register>();
  readonly undriven: Net[] = [];
  private readonly graph: GateGraph;
  private readonly breakLoop: LoopBreaker;

  constructor(graph: GateGraph, breakLoop: LoopBreaker) {
    this.graph = graph;
    this.breakLoop = breakLoop;
  }

  visit(root: Net): void {
    const path: { net: Net; gate: Gate; next: number }[] = [];
    const enter = (net: Net): void => {
      if (net <= FLOATING || this.gates.has(net)) return;
      const gate = this.graph.gate(net);
      if (this.seen.has(net)) {
        if (!gate) return;
        const reader = path[path.length - 1];
        const cut = this.breakLoop(path.slice(path.findIndex((step) => step.net === net)).map((step) => step.net));
        reader.gate = { ...reader.gate, inputs: reader.gate.inputs.with(reader.next - 1, cut) };
        return void this.seen.add(cut);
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
