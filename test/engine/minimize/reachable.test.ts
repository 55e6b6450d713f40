import { describe, expect, it } from 'vitest';
import { withUnreachableFree } from '../../../engine/minimize/reachable.ts';
import { invariantObligations } from '../../../engine/minimize/transitions.ts';
import { Aig, FALSE, TRUE } from '../../../engine/network/aig.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { evaluate, evaluateAig, firstMismatch, plainPorts, randomCircuit, rowBits } from '../../support/circuits.ts';

function machine(inputs, latches, nextStates) {
  const aig = new Aig(inputs + latches.length);
  const states = latches.map((_, index) => aig.input(inputs + index));
  const values = nextStates(aig, states);
  const named = latches.map((latch, index) => ({ name: `q${index}`, initial: 'zero', ...latch }));
  return { aig, values, cares: values.map(() => TRUE), ports: { ...plainPorts(inputs, 0), latches: named } };
}

function reachedStates(circuit, { reached } = withUnreachableFree(circuit)) {
  const { inputs, latches } = circuit.ports;
  const holds = (state) => evaluate(reached, [...inputs.map(() => false), ...rowBits(state, latches.length)])[0];
  return range(2 ** latches.length).filter(holds);
}

function breach(circuit, reached) {
  const { specification, logic } = invariantObligations(circuit, reached);
  return firstMismatch(specification, logic)?.output;
}

/** Explores state by state. Input 0 enables some latches and input 1 resets some. */
function explore({ aig, values, cares, ports: { inputs, latches } }) {
  const statesWhere = (allows) =>
    range(2 ** latches.length).filter((state) => rowBits(state, latches.length).every(allows));
  const seen = new Set(statesWhere((bit, index) => latches[index].initial !== (bit ? 'zero' : 'one')));
  for (const state of seen) {
    for (let row = 0; row < 2 ** inputs.length; row++) {
      const bits = [...rowBits(row, inputs.length), ...rowBits(state, latches.length)];
      const [data, cared] = [evaluateAig(aig, values, bits), evaluateAig(aig, cares, bits)];
      const successors = statesWhere((bit, index) => {
        const { enable, reset } = latches[index];
        if (reset && bits[1] === reset.activeHigh) return bit === reset.value;
        if (enable && bits[0] !== enable.activeHigh) return bit === bits[inputs.length + index];
        return !cared[index] || bit === data[index];
      });
      for (const successor of successors) seen.add(successor);
    }
  }
  return [...seen].sort((a, b) => a - b);
}

describe('reachable states', () => {
  it('are those of an explicit search, with enables, resets, free data and uninitialised latches', () => {
    let withUnreachable = 0;
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const latches = range(5).map((index) => ({
        name: `q${index}`,
        initial: random.pick(['zero', 'zero', 'one', 'one', 'free', 'unknown']),
        enable: random.chance(0.3) ? { net: 'x0', activeHigh: random.chance(0.5) } : undefined,
        reset: random.chance(0.3) ? { net: 'x1', activeHigh: false, value: index > 1, asynchronous: false } : undefined,
      }));
      const logic = randomCircuit(seed, { inputs: 7, outputs: 5, gates: 25, dontCares: seed % 4 === 0 });
      const circuit = { ...logic, ports: { ...plainPorts(2, 0), latches } };
      const result = withUnreachableFree(circuit);
      const states = explore(circuit);
      expect(reachedStates(circuit, result)).toEqual(states);
      expect(result).toMatchObject({ complete: true, share: states.length / 32 });
      expect(breach(circuit, result.reached)).toBeUndefined();
      for (const state of range(32).filter((each) => !states.includes(each))) {
        expect(evaluateAig(result.circuit.aig, result.circuit.cares, rowBits(4 * state, 7))).not.toContain(true);
      }
      withUnreachable += Number(states.length < 32);
    }
    expect(withUnreachable).toBeGreaterThan(30);
  });

  const reset = (net, asynchronous) => ({ net, activeHigh: true, value: false, asynchronous });
  it.each([
    ['one clock', [{ clock: 'a' }, { clock: 'a' }], [0, 3]],
    ['two clocks', [{ clock: 'a' }, { clock: 'b' }], [0, 1, 2, 3]],
    ['both edges', [{ trigger: 'rising' }, { trigger: 'falling' }], [0, 1, 2, 3]],
    ['level-sensitive latches', [{ trigger: 'high' }, { trigger: 'high' }], [0, 1, 2, 3]],
    ['one asynchronous reset', [{ reset: reset('x0', true) }, { reset: reset('x0', true) }], [0, 3]],
    ['a reset that acts early on one latch', [{ reset: reset('x0', true) }, { reset: reset('x0', false) }], [0, 2, 3]],
  ])('of two latches with the same data, under %s', (_, latches, states) => {
    expect(reachedStates(machine(2, latches, (aig) => [aig.input(1), aig.input(1)]))).toEqual(states);
  });

  it('are bounded group by group where a long counter cannot be traversed', () => {
    const ring = [{ initial: 'one' }, {}, {}];
    const circuit = machine(0, [...ring, ...range(40).map(() => ({}))], (aig, [a, b, c, ...bits]) => [
      c,
      a,
      b,
      ...bits.map((bit, index) => aig.xor(bit, aig.andAll(bits.slice(0, index)))),
    ]);
    const { complete, share, reached } = withUnreachableFree(circuit, new Budget({ work: 1e7 }));
    expect({ complete, share }).toEqual({ complete: false, share: 3 / 8 });
    expect(evaluate(reached, [false, true, false, ...range(40).map(() => true)])).toEqual([true]);
  });
});

it('the obligations catch a set that misses the start, is not closed, or reads an input', () => {
  const circuit = machine(1, [{}, {}], (aig, [first]) => [aig.input(0), first]);
  const setOf = (literal) => ({ aig: new Aig(3), outputs: [literal] });
  expect(breach(circuit, setOf(TRUE))).toBeUndefined();
  expect(breach(circuit, setOf(FALSE))).toBe(0);
  expect(breach(circuit, setOf(circuit.aig.input(2) ^ 1))).toBe(1);
  const aig = new Aig(3);
  const lateInput = { aig, outputs: [aig.or(aig.input(0), aig.input(1) ^ 1)] };
  expect(breach(circuit, lateInput)).toBe(1);
});
