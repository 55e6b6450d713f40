import { type Aig, FALSE, type Literal, TRUE } from '../../../network/aig.ts';
import type { Ternary } from '../../../network/ternary.ts';
import { CircuitSolver } from '../../../sat/circuit-solver.ts';
import { Budget, WORK_PER_SECOND } from '../../../support/budget.ts';
import type { Place } from '../../../support/errors.ts';
import type { Warn } from '../../format.ts';
import type { GateDesign } from './elaborate.ts';
import type { Gate, Net } from '../../../word/gates/gates.ts';
import { warnAtEach } from './rtlil/review.ts';

const CONFLICTS = 1000;
const WORK = WORK_PER_SECOND / 4;

const UNKNOWN_CONDITION =
  "an x, or a full_case's don't care, can reach this condition: a simulator takes one branch, but the netlist may do anything";

/** The conditions of an `if` or a `case`, as Yosys has made it into a multiplexer. */
function conditionsOf({ kind, inputs }: Gate): Net[] {
  return kind === 'mux' ? [inputs[2]] : kind === 'select' ? inputs.filter((_, at) => at % 2 === 1) : [];
}

/** Warns where the language lets the netlist differ from a simulation of its source. */
export function warnOfMismatches(design: GateDesign, aig: Aig, bitOf: (net: Net) => Ternary, warn: Warn): void {
  const { gates, graph, registers } = design;
  const budget = new Budget({ work: WORK });
  let solver: CircuitSolver | undefined;
  const solve = (literal: Literal): string =>
    literal === FALSE
      ? 'unsatisfiable'
      : budget.exhausted
        ? 'unknown'
        : (solver ??= new CircuitSolver(aig)).solve(literal, CONFLICTS, budget);
  const statements = [...gates].flatMap(([net, gate]) => {
    const cell = graph.cells[net];
    return cell?.name.includes('$procmux$') ? [{ net, gate, cell, conditions: conditionsOf(gate).map(bitOf) }] : [];
  });

  const doubts = new Map<string, { place: Place; literals: Literal[] }>();
  const doubt = (place: Place, literal: Literal): void => {
    const key = `${place.file}:${place.line}`;
    const { literals = [] } = doubts.get(key) ?? {};
    literals.push(literal);
    doubts.set(key, { place, literals });
  };
  const unsure = statements.filter(({ conditions }) => conditions.some(({ care }) => care !== TRUE));
  const observed = unsure.length > 0 ? observability(design, aig, bitOf) : new Map<Net, Literal>();
  for (const { net, gate, cell, conditions } of unsure) {
    const allKnown = aig.andAll(conditions.map(({ care }) => care));
    // A simulator takes the default of a `case` on x. If that is x too, the netlist cannot differ.
    const takesDefault =
      gate.kind === 'select' ? aig.andAll(conditions.map(({ value, care }) => aig.and(value, care) ^ 1)) : FALSE;
    const givesUnknown = aig.and(takesDefault, bitOf(gate.inputs[0]).care ^ 1);
    doubt(cell.place, aig.andAll([observed.get(net) ?? FALSE, allKnown ^ 1, bitOf(net).care ^ 1, givesUnknown ^ 1]));
  }
  // The flip-flops that Yosys puts around a RAM have no line, and test nothing that the source does.
  for (const { enable, reset, cell } of registers.filter(({ cell }) => cell.place.file !== undefined)) {
    const resetting = reset ? bitOf(reset.net).value ^ Number(!reset.activeHigh) : FALSE;
    if (reset && bitOf(reset.net).care !== FALSE) doubt(cell.place, bitOf(reset.net).care ^ 1);
    if (enable && bitOf(enable.net).care !== FALSE)
      doubt(cell.place, aig.and(bitOf(enable.net).care ^ 1, resetting ^ 1));
  }
  const real = [...doubts.values()].filter(({ literals }) => solve(aig.orAll(literals)) === 'satisfiable');
  warnAtEach(
    UNKNOWN_CONDITION,
    real.map(({ place }) => place),
    warn,
  );
}

/** For each net, the inputs under which its being x makes an output, a next state or a hard cell's pin x. */
function observability(
  { gates, outputs, registers, instances }: GateDesign,
  aig: Aig,
  bitOf: (net: Net) => Ternary,
): Map<Net, Literal> {
  const observed = new Map<Net, Literal>();
  const observe = (net: Net, when: Literal): void => {
    const { care } = bitOf(net);
    if (care !== TRUE) observed.set(net, aig.or(observed.get(net) ?? FALSE, aig.and(when, care ^ 1)));
  };
  const may = (net: Net, value: boolean): Literal => aig.or(bitOf(net).value ^ Number(!value), bitOf(net).care ^ 1);
  for (const net of [...outputs, ...instances.flatMap(({ pins }) => pins.flatMap(({ nets }) => nets))])
    observe(net, TRUE);
  for (const { data, enable, reset } of registers)
    observe(
      data,
      aig.and(enable ? may(enable.net, enable.activeHigh) : TRUE, reset ? may(reset.net, !reset.activeHigh) : TRUE),
    );
  for (const [net, gate] of [...gates].reverse()) {
    const when = observed.get(net);
    if (when === undefined) continue;
    const { kind, inputs } = gate;
    const taken = inputs.map(() => TRUE);
    if (kind === 'mux') [taken[0], taken[1]] = [may(inputs[2], false), may(inputs[2], true)];
    if (kind === 'select') {
      taken[0] = aig.andAll(conditionsOf(gate).map((condition) => may(condition, false)));
      for (let at = 2; at < inputs.length; at += 2) taken[at] = may(inputs[at - 1], true);
    }
    inputs.forEach((input, at) => observe(input, aig.and(when, taken[at])));
  }
  return observed;
}
