import { NamePool } from '../formats/names.ts';
import { Aig, FALSE, type Literal, TRUE } from '../network/aig.ts';
import { GraphCopy } from '../network/cut-logic.ts';
import { type Latch, logicInputNames } from '../network/ports.ts';
import { encoded, holds, resetCode, selected } from '../network/state-codes.ts';
import { range } from '../support/arrays.ts';
import { searchCodes } from './code-search.ts';
import type { Encoding } from './encodings.ts';
import { type Machine, movedTo, type LatchLogic } from './machine.ts';
import { controlsOf, StateLogic, type StateMachine } from './state-machines.ts';

const numberOf = (code: string): bigint => BigInt(`0b${[...code].reverse().join('')}`);

/** The new code of each state. They are dealt in the order of the source's codes. */
function codesFor({ codes }: StateMachine, encoding: Exclude<Encoding, 'searched'>): string[] {
  const { length } = codes;
  const sorted = codes.toSorted((a, b) => Number(numberOf(a) - numberOf(b)));
  const [width, half] = [Math.ceil(Math.log2(length)), Math.ceil(length / 2)];
  const bitsOf: Record<typeof encoding, (rank: number) => boolean[]> = {
    'one-hot': (rank) => range(length).map((bit) => bit === rank),
    binary: (rank) => range(width).map((bit) => ((rank >> bit) & 1) === 1),
    gray: (rank) => bitsOf.binary(rank ^ (rank >> 1)),
    johnson: (rank) => range(half).map((bit) => bit < rank && rank <= bit + half),
  };
  return codes.map((code) => bitsOf[encoding](sorted.indexOf(code)).map(Number).join(''));
}

/**
 * The machine with other codes for one register's states. Its logic is right only in those states. The new latches come
 * first, so that of two equal latches it is the other that goes.
 */
export function recoded(machine: Machine, states: StateMachine, encoding: Encoding, lutSize: number): Machine {
  const { ports, aig: source } = machine;
  const logic = new StateLogic(machine, states.latches);
  const codes = encoding === 'searched' ? searchCodes(machine, states, lutSize).codes : codesFor(states, encoding);
  const isDense = encoding !== 'one-hot' && encoding !== 'johnson';
  const width = codes[0].length;
  const aig = new Aig(source.inputCount + width - logic.bits.length, source.andCount);
  const bits = range(width).map((bit) => aig.input(ports.inputs.length + bit));
  let position = ports.inputs.length + width;
  const inputs = range(source.inputCount).map((input) => {
    if (logic.bits.includes(source.input(input))) return FALSE;
    return aig.input(input < ports.inputs.length ? input : position++);
  });
  const isIn = codes.map((code) => holds(aig, bits, code, codes));

  // What depends on the register alone is picked by the few bits of dense codes. Otherwise it becomes the OR of the states
  // in which it holds, or of those in which it does not.
  const copy = new GraphCopy(source, aig);
  inputs.forEach((literal, input) => copy.setInput(input, literal));
  const cofactors = states.codes.map((code) => logic.inState(code, aig, inputs));
  logic.isOwn.forEach((isOwn, node) => {
    if (!isOwn || node === 0) return;
    if (isDense)
      return copy.replace(
        2 * node,
        selected(
          aig,
          bits,
          codes,
          cofactors.map((one) => one.of(2 * node)),
        ),
      );
    const [zeros, ones] = [FALSE, TRUE].map((value) =>
      isIn.filter((_, state) => cofactors[state].of(2 * node) === value),
    );
    copy.replace(2 * node, ones.length <= zeros.length ? aig.orAll(ones) : aig.orAll(zeros) ^ 1);
  });

  const { resets, enables } = controlsOf(source, logic);
  const arrivals: Literal[][] = codes.map(() => []);
  const nextCodes = states.codes.map((code, state) => {
    const running = logic.inState(code, aig, inputs);
    for (const literal of [...enables, ...resets.map((reset) => reset ^ 1)]) running.replace(literal, TRUE);
    const next = logic.next(running, aig);
    const mayFollow = (other: number): boolean =>
      next.every((bit, at) => bit > TRUE || bit === Number(states.codes[other][at]));
    const successors = states.successors[state].filter(mayFollow);
    const rivals = successors.map((other) => states.codes[other]);
    if (isDense)
      return bits.map((_, bit) =>
        selected(
          aig,
          next,
          rivals,
          successors.map((other) => Number(codes[other][bit])),
        ),
      );
    for (const other of successors)
      arrivals[other].push(aig.and(isIn[state], holds(aig, next, states.codes[other], rivals)));
    return [];
  });
  const nextBits = isDense
    ? bits.map((_, bit) =>
        selected(
          aig,
          bits,
          codes,
          nextCodes.map((next) => next[bit]),
        ),
      )
    : encoded(
        aig,
        arrivals.map((ways) => aig.orAll(ways)),
        codes,
      );

  const [{ clock, trigger, reset }] = logic.latches;
  const asynchronous = reset?.asynchronous === true;
  const resetsTo =
    asynchronous || resets.length > 0 ? codes[states.codes.indexOf(resetCode(logic.latches))] : undefined;
  const pool = new NamePool([...logicInputNames(ports), ...ports.outputs, ...ports.controls]);
  const nameOf = (bit: number): string =>
    encoding === 'one-hot'
      ? `${states.name}_is_${numberOf(states.codes[codes.findIndex((code) => code[bit] === '1')])}`
      : `${states.name}_${encoding === 'searched' ? 'code' : encoding}_${bit}`;
  const latches = bits.map((_, bit): Latch => ({
    name: pool.claim(nameOf(bit)),
    initial: codes[0][bit] === '1' ? 'one' : 'zero',
    ...(clock !== undefined && { clock }),
    ...(trigger && { trigger }),
    ...(resetsTo && { reset: { net: '', activeHigh: true, value: resetsTo[bit] === '1', asynchronous } }),
  }));
  const moved = movedTo(machine, aig, (literal) => copy.of(literal));
  const isKept = ({ name }: Latch): boolean => !states.latches.includes(name);
  const [old] = moved.registers.filter((_, index) => !isKept(ports.latches[index])) as LatchLogic[];
  const pins = {
    enable: aig.andAll(enables.map((literal) => copy.of(literal))),
    reset: asynchronous ? old.reset : aig.orAll(resets.map((literal) => copy.of(literal))),
  };
  const recoding = {
    name: states.name,
    source: { latches: states.latches, codes: states.codes },
    netlist: { latches: latches.map(({ name }) => name), codes },
  };
  return {
    ...moved,
    ports: {
      ...ports,
      latches: [...latches, ...ports.latches.filter(isKept)],
      recoded: [...(ports.recoded ?? []), recoding],
    },
    registers: [
      ...nextBits.map((data) => ({ ...old, ...pins, data, care: TRUE })),
      ...moved.registers.filter((_, index) => isKept(ports.latches[index])),
    ],
    cuts: moved.cuts
      .filter(({ input }) => !logic.isOwn[input + 1])
      .map((cut) => ({ ...cut, input: (inputs[cut.input] >> 1) - 1 })),
  };
}
