// A simulator runs a `case` at once, so its result does not glitch between two items that agree. As a sum of products it
// would. On the way to a clock or a reset, a `case` therefore becomes a tree of multiplexers.
import { type Aig, copyCones, FALSE, type Literal, markCones, TRUE } from '../../../network/aig.ts';
import { type Ternary, X } from '../../../network/ternary.ts';
import { range } from '../../../support/arrays.ts';
import type { GateDesign } from './elaborate.ts';
import type { Net } from '../../../word/gates/gates.ts';

const MOST_SELECT_INPUTS = 8;

/** The nets that lead to a clock, a latch's gate or an asynchronous reset, through buffers too. */
export function netsBeforeClocks({ registers, instances, gates }: GateDesign): Set<Net> {
  const buffered = new Map<Net, Net>();
  for (const { pins } of instances) {
    const [inputs, outputs] = ['input', 'output'].map((side) =>
      pins.flatMap(({ direction, nets }) => (direction === side ? nets : [])),
    );
    if (inputs.length === 1) for (const output of outputs) buffered.set(output, inputs[0]);
  }
  const nets = new Set(
    registers.flatMap(({ clock, reset }) => [clock ?? [], reset?.asynchronous ? reset.net : []].flat()),
  );
  for (const net of nets) for (const input of gates.get(net)?.inputs ?? [buffered.get(net) ?? net]) nets.add(input);
  return nets;
}

/** The value of a `select` gate in other gates. Where its conditions have many inputs, it at least holds while all items agree. */
export function steadyCase(aig: Aig, value: Literal, [fallback, ...branches]: readonly Ternary[]): Literal {
  const [conditions, results] = [0, 1].map((side) => branches.filter((_, at) => at % 2 === side));
  const tests = conditions.map((condition) => condition.value);
  const cones = markCones(aig, tests);
  const selects = range(aig.inputCount).filter((input) => cones[input + 1]);
  if (selects.length > MOST_SELECT_INPUTS) {
    const listed = [fallback, ...results].filter((result) => result !== X);
    return aig.or(value, aig.andAll(listed.map((result) => result.value)));
  }
  const inputs: Literal[] = [];
  const tree = (depth: number): Literal => {
    if (depth === selects.length) {
      const holds = copyCones(aig, tests, aig, inputs);
      const taken = results.filter((_, at) => holds[at] === TRUE);
      return aig.orAll((taken.length > 0 ? taken : [fallback]).map((result) => result.value));
    }
    const [one, zero] = [TRUE, FALSE].map((bit) => {
      inputs[selects[depth]] = bit;
      return tree(depth + 1);
    });
    return aig.mux(aig.input(selects[depth]), one, zero);
  };
  return tree(0);
}
