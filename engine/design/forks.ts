// Adders whose low bits are the same share those bits, and one carry then feeds two chains where they part. A chain is a
// column of cells and cannot fork. So the second branch gets carries of its own for the low bits, while the sums stay shared.
import { Aig, type Literal } from '../network/aig.ts';
import { CUT_PINS, GraphCopy } from '../network/cut-logic.ts';
import { linked } from '../targets/chains.ts';
import { type Cut, type Machine, movedTo } from './machine.ts';

/** A branch gets copies of at most so many carries for each of its own bits. A shorter one takes its carry from a tap. */
const MOST_COPIES_PER_BIT = 4;

const carryOf = (input: number): Literal => 2 * (input + 1);

/** The adder bits as chains, in which each takes the very carry of the one before, and not its complement. */
export function adderChains({ cuts }: Machine): Cut[][] {
  const bits = cuts.filter(({ kind }) => kind === 'adder');
  const byCarry = new Map(bits.map((bit) => [carryOf(bit.input), bit]));
  return linked(bits, ({ operands }) => byCarry.get(operands[2]));
}

export function withoutForks(machine: Machine): Machine {
  const chains = adderChains(machine);
  /** For each carry, its chain with the copies before it, and how many of those bits lead to the carry. */
  const places = new Map<Literal, { chain: Cut[]; length: number }>();
  const copies = new Map<Cut, Cut[]>();
  let { inputCount } = machine.aig;
  for (const own of chains) {
    const carryIn = own[0].operands[2];
    const { chain = [], length = 0 } = places.get(carryIn & ~1) ?? {};
    const copied =
      chain[length - 1]?.isShared && length <= MOST_COPIES_PER_BIT * own.length ? chain.slice(0, length) : [];
    // The complement of a carry is the carry of the operands' complements.
    const low = copied.map((bit): Cut => {
      const input = inputCount;
      inputCount += CUT_PINS.adder.results;
      return { ...bit, input, operands: bit.operands.map((operand) => operand ^ (carryIn & 1)) };
    });
    if (low.length > 0) copies.set(own[0], low);
    const whole = [...low, ...own];
    own.forEach(({ input }, at) => places.set(carryOf(input), { chain: whole, length: low.length + at + 1 }));
  }
  if (copies.size === 0) return machine;

  const aig = new Aig(inputCount, machine.aig.andCount);
  const copy = new GraphCopy(machine.aig, aig);
  for (let input = 0; input < machine.aig.inputCount; input++) copy.setInput(input, aig.input(input));
  const cuts = machine.cuts.flatMap((cut) =>
    [...(copies.get(cut) ?? []), cut].map((bit, at, bits): Cut => {
      const operands = bit.operands.map((operand) => copy.of(operand));
      return { ...bit, operands: at === 0 ? operands : operands.with(2, carryOf(bits[at - 1].input)) };
    }),
  );
  return { ...movedTo(machine, aig, (literal) => copy.of(literal)), cuts };
}
