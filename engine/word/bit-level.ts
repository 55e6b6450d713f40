import { ARITHMETIC_CELLS } from './gates/arithmetic-cells.ts';
import { CellView, GateGraph, type Net, ONE, type Register, UNKNOWN, wire, ZERO } from './gates/gates.ts';
import { LOGIC_CELLS } from './gates/logic-cells.ts';
import { isRegisterType, registerOf } from './gates/register-cells.ts';
import { evaluateGate } from './gates/ternary.ts';
import { Walk } from './gates/walk.ts';
import type { JsonBit, JsonCell } from './yosys-json.ts';
import { Aig, FALSE, type Literal, TRUE } from '../network/aig.ts';
import { known, type Ternary, X } from '../network/ternary.ts';
import { CircuitSolver } from '../sat/circuit-solver.ts';
import { Budget } from '../support/budget.ts';
import { type Design, inputsOf, isLogic } from './design.ts';

const CONFLICTS = 2000;

/** The logic of a design as gates, made as it is asked for, so that a solver can answer questions about it. */
export class BitLevel {
  readonly aig: Aig;
  private readonly design: Design;
  private readonly graph = new GateGraph();
  private readonly walk = new Walk(this.graph, () => UNKNOWN);
  private readonly lowered = new Set<JsonCell>();
  private readonly bits = new Map<Net, Ternary>([
    [ZERO, known(FALSE)],
    [ONE, known(TRUE)],
  ]);
  private readonly solver: CircuitSolver;
  private inputs = 0;

  constructor(design: Design) {
    this.design = design;
    this.aig = new Aig(design.netCount);
    this.solver = new CircuitSolver(this.aig);
  }

  valueOf(net: JsonBit): Ternary {
    this.lowerCones([net]);
    return this.evaluated(this.graph.net(net));
  }

  /** The first output bit of a cell that is not in the design, but reads only its nets. */
  valueOfCell(cell: JsonCell): Ternary {
    this.lowerCones(inputsOf(cell));
    const view = new CellView('', cell, {}, this.graph);
    const gate = LOGIC_CELLS.get(cell.type)?.(view, 0) ?? wire(ARITHMETIC_CELLS.get(cell.type)?.(view).Y[0] ?? UNKNOWN);
    return this.evaluated(this.graph.add(gate));
  }

  /** The flip-flop or latch that drives a net, with a function that gives the value on each of its pins. */
  registerOn(net: JsonBit): { register: Register; valueOf: (pin: Net) => Ternary } | undefined {
    const cell = this.design.driverOf(net);
    if (!cell || !isRegisterType(cell.type)) return undefined;
    this.lowerCones(inputsOf(cell));
    const register = registerOf(new CellView('', cell, {}, this.graph), cell.connections.Q.indexOf(net), false);
    return { register, valueOf: (pin) => this.evaluated(pin) };
  }

  /** Whether a literal is proved to be 0 for all values of the nets that no logic drives. */
  isNever(literal: Literal): boolean {
    return literal === FALSE || this.solver.solve(literal, CONFLICTS, new Budget()) === 'unsatisfiable';
  }

  private lowerCones(nets: readonly JsonBit[]): void {
    const { design, graph } = this;
    for (const stack = [...nets]; stack.length > 0;) {
      const net = stack.pop() as JsonBit;
      const cell = design.driverOf(net);
      if (typeof net !== 'number' || graph.drivers[graph.net(net)]) continue;
      graph.drivers[graph.net(net)] = 'input';
      if (!cell || !isLogic(cell) || this.lowered.size === this.lowered.add(cell).size) continue;
      const view = new CellView('', cell, {}, graph);
      const [lower, sums] = [LOGIC_CELLS.get(cell.type), ARITHMETIC_CELLS.get(cell.type)?.(view).Y];
      view
        .bus('Y')
        .forEach(
          (output, bit) => (graph.drivers[output] = lower ? () => lower(view, bit) : sums ? wire(sums[bit]) : 'input'),
        );
      for (const input of inputsOf(cell)) stack.push(input);
    }
  }

  private evaluated(root: Net): Ternary {
    const { aig, bits, graph, walk } = this;
    const bitOf = (net: Net): Ternary => {
      if (!bits.has(net) && graph.drivers[net] === 'input') bits.set(net, known(aig.input(this.inputs++)));
      return bits.get(net) ?? X;
    };
    walk.visit(root);
    for (const [net, gate] of walk.gates)
      if (!bits.has(net)) bits.set(net, evaluateGate(aig, gate, gate.inputs.map(bitOf)));
    return bitOf(root);
  }
}
