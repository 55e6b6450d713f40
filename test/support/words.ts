import { expect } from 'vitest';
import { inferenceFor } from '../../engine/flow/options.ts';
import { range } from '../../engine/support/arrays.ts';
import { BitLevel, Questions } from '../../engine/word/bit-level.ts';
import { buildSums } from '../../engine/word/build-sums.ts';
import { keepsSums } from '../../engine/word/check-sums.ts';
import { flipFlopsOf } from '../../engine/word/flip-flops.ts';
import { contextFor } from '../../engine/word/pass.ts';
import { ACTIONS, applied } from '../../engine/word/passes.ts';
import { evaluateAig } from './circuits.ts';

/** What a pass works with. With `way`, it takes that one of the ways that it has, where −1 is the last. */
export function contextOf(design, way?, invariants?) {
  const context = contextFor(design, inferenceFor({ fabric: design.family }), 'balanced', undefined, invariants);
  if (way !== undefined) context.chooser.choose = (ways) => ways.at(way) ?? ways.at(-1);
  return context;
}

/** A pass's patches with their checks, none of them applied. */
export const stepsOf = (design, name, way?, invariants?) =>
  ACTIONS[name](contextOf(design, way, invariants), { staysWhole: () => false });

/** Runs a pass, and gives the number of its patches. */
export const runPass = (design, name, way?, invariants?) =>
  applied(stepsOf(design, name, way, invariants), design).length;

export function buildAdders(design) {
  applied(
    [...buildSums(contextOf(design))].map((patch) => [patch, () => keepsSums(patch)]),
    design,
  );
}

/**
 * Runs a design from power-up. Each call gives the outputs for some inputs, as unsigned numbers or as undefined where any bit
 * is x, and then clocks all flip-flops.
 */
export function simulatorOf(design) {
  const questions = new Questions(design.netCount);
  const logic = new BitLevel(questions, design);
  const ports = Object.entries(design.module.ports);
  const flipFlops = Object.values(design.cells).flatMap((cell) => flipFlopsOf(cell, design));
  const [inputs, outputs] = ['input', 'output'].map((side) =>
    ports
      .filter(([, { direction }]) => direction === side)
      .map(([name, { bits }]) => ({ name, bits: bits.map((bit) => logic.valueOf(bit)) })),
  );
  const states = flipFlops.map(({ state }) => logic.valueOf(state).value);
  const next = flipFlops.map((one) => logic.nextState(one).value);
  const roots = [...next, ...outputs.flatMap(({ bits }) => bits.flatMap(({ value, care }) => [value, care]))];
  let held = flipFlops.map(({ start }) => start);
  return (given) => {
    const row = [];
    for (const { name, bits } of inputs)
      bits.forEach(({ value }, at) => (row[(value >> 1) - 1] = ((given[name] >> at) & 1) === 1));
    states.forEach((literal, at) => (row[(literal >> 1) - 1] = held[at]));
    const values = evaluateAig(
      questions.aig,
      roots,
      range(questions.aig.inputCount).map((at) => row[at] ?? false),
    );
    held = values.splice(0, next.length);
    const numberOf = (bits) =>
      bits.reduce((sum, _, at) => values.splice(0, 2).reduce((value, care) => (care ? sum + value * 2 ** at : NaN)), 0);
    return Object.fromEntries(
      outputs
        .map(({ name, bits }) => [name, numberOf(bits)])
        .map(([name, value]) => [name, Number.isNaN(value) ? undefined : value]),
    );
  };
}

/** Changes each bit but an x that a patch's cells read in turn, and counts the changes that a checker lets pass. */
export function missedChanges(patch, isRight, other = 9999) {
  expect(isRight()).toBe(true);
  let [tried, missed] = [0, 0];
  const lists = [...patch.added.values()].flatMap(({ connections, port_directions }) =>
    Object.entries(connections).flatMap(([pin, bits]) => (port_directions[pin] ? [] : [bits])),
  );
  const count = () => ([tried, missed] = [tried + 1, missed + Number(isRight() === true)]);
  for (const bits of lists) {
    bits.forEach((bit, at) => {
      if (bit === 'x') return;
      bits[at] = other;
      count();
      bits[at] = bit;
    });
  }
  for (const [net, bit] of patch.merged) {
    patch.merged.set(net, other);
    count();
    patch.merged.set(net, bit);
  }
  expect(tried).toBeGreaterThan(5);
  return missed;
}
