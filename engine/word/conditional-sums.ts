// A loop such as `if (bits[i]) count = count + 1` is a chain of adders, each with a multiplexer that passes it by.
import { resized } from '../network/words.ts';
import { Builder } from './builder.ts';
import { keepsLogic } from './check-logic.ts';
import { inputsOf, outputsOf, Patch } from './design.ts';
import type { CheckedPatch, WordContext } from './pass.ts';
import { operandOn } from './sums.ts';
import type { JsonBit, JsonCell } from './yosys-json.ts';

/** Fewer steps gain nothing from one sum, and a counter's would lose its enable. */
const FEWEST_STEPS = 3;

/** A multiplexer between a number, and that number with another added or subtracted. */
interface Step {
  multiplexer: JsonCell;
  adder: JsonCell;
  /** The multiplexer's pin that has the result of the adder. */
  pin: 'A' | 'B';
  base: JsonBit[];
  other: JsonBit[];
}

function stepAt(multiplexer: JsonCell, { design, survey }: WordContext): Step | undefined {
  if (multiplexer.type !== '$mux' || !survey.isOpen(multiplexer)) return undefined;
  const { connections } = multiplexer;
  for (const [pin, passing] of [['B', 'A'] as const, ['A', 'B'] as const]) {
    const [sum, base] = [connections[pin], connections[passing]];
    const adder = design.driverOf(sum[0]);
    if (!adder || !['$add', '$sub'].includes(adder.type) || !survey.isOpen(adder)) continue;
    const { Y } = adder.connections;
    const isAlone = Y.every((net) => design.readersOf(net).every(({ owner }) => owner === multiplexer));
    const [a, b] = ['A', 'B'].map((operand) => resized(operandOn(adder, operand), sum.length));
    const other = `${a}` === `${base}` ? b : `${b}` === `${base}` && adder.type === '$add' ? a : undefined;
    // An x in what is not added would spoil the whole sum.
    const isKnown = [...inputsOf(multiplexer), ...sum, ...base].every((bit) => !survey.mayBeUnknown(bit));
    const isSteady = !survey.isSensitive(connections.Y[0], connections.S);
    if (other && isAlone && isKnown && isSteady && sum.every((bit, at) => bit === Y[at]))
      return { multiplexer, adder, pin, base, other };
  }
  return undefined;
}

/** Turns each `s ? x + y : x` of a chain into `x + (s ? y : 0)`, so that the chain can become one sum. */
export function* maskAddends(context: WordContext): Iterable<CheckedPatch> {
  const { design, survey } = context;
  /** The chains, each by its last multiplexer. */
  const chains = new Map<JsonCell | undefined, Step[]>();
  for (const cell of survey.timing.order) {
    const step = stepAt(cell, context);
    if (!step) continue;
    const before = design.driverOf(step.base[0]);
    const isOwn = (net: number): boolean =>
      design.readersOf(net).every(({ owner }) => owner === cell || owner === step.adder);
    const chain = (before && outputsOf(before).every(isOwn) && chains.get(before)) || [];
    if (chain.length > 0) chains.delete(before);
    chain.push(step);
    chains.set(cell, chain);
  }
  for (const chain of chains.values()) {
    if (chain.length < FEWEST_STEPS) continue;
    for (const { multiplexer, adder, pin, base, other } of chain) {
      const build = new Builder(new Patch(design), adder);
      const { S, Y } = multiplexer.connections;
      const condition = pin === 'B' ? S[0] : build.not(S[0]);
      const masked = other.every((bit) => typeof bit !== 'number')
        ? other.map((bit) => build.and(bit, condition))
        : build.cell({ type: '$mux', connections: { A: other.map(() => '0'), B: other, S: [condition] } }, Y.length);
      build.patch.removed.push(multiplexer);
      build.patch.add(adder, { type: adder.type, connections: { A: [...base], B: masked } }, [...Y]);
      yield [build.patch, () => keepsLogic(build.patch, design, survey)];
    }
  }
}
