import { Aig, FALSE, type Literal, TRUE } from '../../../network/aig.ts';
import { known, type Ternary, X } from '../../../network/ternary.ts';
import { CircuitSolver } from '../../../sat/circuit-solver.ts';
import { Budget } from '../../../support/budget.ts';
import {
  type Control,
  type Gate,
  type GateGraph,
  mux,
  type Net,
  ONE,
  type Register,
  UNKNOWN,
  ZERO,
} from '../../../word/gates/gates.ts';
import { evaluateGate } from '../../../word/gates/ternary.ts';
import { Walk } from '../../../word/gates/walk.ts';

const CONFLICTS = 10_000;

export const isInferredLatch = ({ trigger, cell }: Register): boolean =>
  (trigger === 'high' || trigger === 'low') && cell.type.startsWith('$');

export const gateOf = ({ clock = ONE, trigger }: Register): Control => ({ net: clock, activeHigh: trigger === 'high' });

function when({ net, activeHigh }: Control, active: Net, idle: Net): Gate {
  return activeHigh ? mux(net, active, idle) : mux(net, idle, active);
}

/** Tells whether some of the latches' gates and resets may all be off at once. */
export function controlSolver(latches: readonly Register[], graph: GateGraph): (controls: Control[]) => boolean {
  // A loop is cut at a new net, which then counts as an input.
  const walk = new Walk(graph, () => graph.add('hard'));
  for (const { clock = ONE, reset } of latches) for (const net of [clock, reset?.net ?? ZERO]) walk.visit(net);
  const sources = [...walk.seen].filter((net) => !walk.gates.has(net));
  const aig = new Aig(sources.length);
  const bits = new Map<Net, Ternary>().set(ZERO, known(FALSE)).set(ONE, known(TRUE));
  sources.forEach((net, index) => bits.set(net, known(aig.input(index))));
  const bitOf = (net: Net): Ternary => bits.get(net) ?? X;
  for (const [net, gate] of walk.gates) bits.set(net, evaluateGate(aig, gate, gate.inputs.map(bitOf)));

  const solver = new CircuitSolver(aig);
  const isOff = ({ net, activeHigh }: Control): Literal =>
    aig.and(bitOf(net).care, bitOf(net).value ^ Number(activeHigh));
  return (controls) => solver.solve(aig.andAll(controls.map(isOff)), CONFLICTS, new Budget()) !== 'unsatisfiable';
}

/**
 * Yosys makes a latch wherever an `if` has no `else`, even if its conditions cover every case. Such a latch is always
 * open, and becomes a wire. Gives the registers that remain.
 */
export function withoutFalseLatches<R extends Register>(registers: readonly R[], graph: GateGraph): R[] {
  const latches = registers.filter(isInferredLatch);
  if (latches.length === 0) return [...registers];
  const canAllBeOff = controlSolver(latches, graph);
  const open = latches.filter((latch) => !canAllBeOff([gateOf(latch), ...(latch.reset ? [latch.reset] : [])]));
  for (const latch of open) {
    const { state, data, reset } = latch;
    const loaded = when(gateOf(latch), data, UNKNOWN);
    graph.drivers[state] = reset ? when(reset, reset.value ? ONE : ZERO, graph.add(loaded)) : loaded;
  }
  // One of these may have stood in the way of another.
  const gone = new Set(open);
  return gone.size === 0
    ? [...registers]
    : withoutFalseLatches(
        registers.filter((register) => !gone.has(register)),
        graph,
      );
}
