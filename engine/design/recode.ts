import { NamePool } from '../formats/names.ts';
import { Aig, FALSE, type Literal, markCones, TRUE } from '../network/aig.ts';
import { GraphCopy } from '../network/cut-logic.ts';
import { type Latch, logicInputNames } from '../network/ports.ts';
import { encoded } from '../network/state-codes.ts';
import { range } from '../support/arrays.ts';
import type { Encoding } from './encodings.ts';
import { type Machine, movedTo, type Register } from './machine.ts';
import { StateLogic, type StateMachine } from './state-machines.ts';

const numberOf = (code: string): bigint => BigInt(`0b${[...code].reverse().join('')}`);

/** The new code of each state. They are dealt in the order of the source's codes. */
function codesFor({ codes }: StateMachine, encoding: Encoding): string[] {
  const { length } = codes;
  const sorted = codes.toSorted((a, b) => Number(numberOf(a) - numberOf(b)));
  const [width, half] = [Math.ceil(Math.log2(length)), Math.ceil(length / 2)];
  const bitsOf: Record<Encoding, (rank: number) => boolean[]> = {
    'one-hot': (rank) => range(length).map((bit) => bit === rank),
    binary: (rank) => range(width).map((bit) => ((rank >> bit) & 1) === 1),
    gray: (rank) => bitsOf.binary(rank ^ (rank >> 1)),
    johnson: (rank) => range(half).map((bit) => bit < rank && rank <= bit + half),
  };
  return codes.map((code) => bitsOf[encoding](sorted.indexOf(code)).map(Number).join(''));
}

/** Whether some bits hold a code, given that they hold it or one of its rivals. It looks at few of the bits. */
function holds(aig: Aig, bits: readonly Literal[], code: string, rivals: readonly string[]): Literal {
  const literals: Literal[] = [];
  for (let left = rivals.filter((rival) => rival !== code); left.length > 0;) {
    const alike = bits.map((_, at) => left.filter((rival) => rival[at] === code[at]));
    const best = alike.reduce((fewest, { length }, at) => (length < alike[fewest].length ? at : fewest), 0);
    literals.push(bits[best] ^ Number(code[best] === '0'));
    left = alike[best];
  }
  return aig.andAll(literals);
}

/** The literals whose AND is a literal. */
function factorsOf(aig: Aig, literal: Literal): Literal[] {
  const factors = new Set([literal]);
  for (const factor of factors)
    if (!(factor & 1) && aig.isAnd(factor >> 1)) factors.add(aig.fanin0[factor >> 1]).add(aig.fanin1[factor >> 1]);
  return [...factors].filter((factor) => factor > TRUE && (factor & 1 || !aig.isAnd(factor >> 1)));
}

/** The conditions from outside that reset the whole register, or that it needs to change at all. They can stay pins. */
interface Controls {
  resets: Literal[];
  resetCode: string;
  enables: Literal[];
}

function controlsOf(source: Aig, logic: StateLogic): Controls {
  const aig = new Aig(source.inputCount);
  const inputs = range(aig.inputCount).map((input) => aig.input(input));
  const nextWhile = (falsehoods: Literal[]): string => {
    const copy = logic.inState(undefined, aig, inputs);
    for (const literal of falsehoods) copy.replace(literal, FALSE);
    return logic.next(copy, aig).join();
  };
  const candidates = (literal: Literal): Literal[] =>
    factorsOf(source, literal).filter((factor) => {
      const cone = markCones(source, [factor]);
      return !cone.some((isRead, node) => isRead && logic.isOwn[node]);
    });
  const [{ enable, reset }] = logic.registers;
  const resetCode = logic.latches.map(({ reset }) => Number(reset?.value ?? false)).join('');
  const isSynchronous = logic.latches[0].reset?.asynchronous === false;
  const resets = (isSynchronous ? candidates(reset ^ 1) : [])
    .filter((idle) => nextWhile([idle]) === [...resetCode].join())
    .map((idle) => idle ^ 1);
  const enables = candidates(enable).filter(
    (one) => !resets.some((reset) => reset >> 1 === one >> 1) && nextWhile([one, ...resets]) === logic.bits.join(),
  );
  return { resets, resetCode, enables };
}

/**
 * The machine with other codes for one register's states. Its logic is right only in those states. The new latches come
 * first, so that of two equal latches it is the other that goes.
 */
export function recoded(machine: Machine, states: StateMachine, encoding: Encoding): Machine {
  const { ports, aig: source } = machine;
  const logic = new StateLogic(machine, states.latches);
  const codes = codesFor(states, encoding);
  const width = codes[0].length;
  const aig = new Aig(source.inputCount + width - logic.bits.length, source.andCount);
  const bits = range(width).map((bit) => aig.input(ports.inputs.length + bit));
  let position = ports.inputs.length + width;
  const inputs = range(source.inputCount).map((input) => {
    if (logic.bits.includes(source.input(input))) return FALSE;
    return aig.input(input < ports.inputs.length ? input : position++);
  });
  const isIn = codes.map((code) => holds(aig, bits, code, codes));

  // What depends on the register alone becomes the OR of the states in which it holds, or of those in which it does not.
  const copy = new GraphCopy(source, aig);
  inputs.forEach((literal, input) => copy.setInput(input, literal));
  const cofactors = states.codes.map((code) => logic.inState(code, aig, inputs));
  logic.isOwn.forEach((isOwn, node) => {
    if (!isOwn || node === 0) return;
    const [zeros, ones] = [FALSE, TRUE].map((value) =>
      isIn.filter((_, state) => cofactors[state].of(2 * node) === value),
    );
    copy.replace(2 * node, ones.length <= zeros.length ? aig.orAll(ones) : aig.orAll(zeros) ^ 1);
  });

  const { resets, resetCode, enables } = controlsOf(source, logic);
  const arrivals: Literal[][] = codes.map(() => []);
  states.codes.forEach((code, state) => {
    const running = logic.inState(code, aig, inputs);
    for (const literal of [...enables, ...resets.map((reset) => reset ^ 1)]) running.replace(literal, TRUE);
    const next = logic.next(running, aig);
    const mayFollow = (other: number): boolean =>
      next.every((bit, at) => bit > TRUE || bit === Number(states.codes[other][at]));
    const successors = states.successors[state].filter(mayFollow);
    const rivals = successors.map((other) => states.codes[other]);
    for (const other of successors)
      arrivals[other].push(aig.and(isIn[state], holds(aig, next, states.codes[other], rivals)));
  });
  const nextBits = encoded(
    aig,
    arrivals.map((ways) => aig.orAll(ways)),
    codes,
  );

  const [{ clock, trigger, reset }] = logic.latches;
  const asynchronous = reset?.asynchronous === true;
  const resetsTo = asynchronous || resets.length > 0 ? codes[states.codes.indexOf(resetCode)] : undefined;
  const pool = new NamePool([...logicInputNames(ports), ...ports.outputs, ...ports.controls]);
  const nameOf = (bit: number): string =>
    encoding === 'one-hot'
      ? `${states.name}_is_${numberOf(states.codes[codes.findIndex((code) => code[bit] === '1')])}`
      : `${states.name}_${encoding}_${bit}`;
  const latches = bits.map((_, bit): Latch => ({
    name: pool.claim(nameOf(bit)),
    initial: codes[0][bit] === '1' ? 'one' : 'zero',
    ...(clock !== undefined && { clock }),
    ...(trigger && { trigger }),
    ...(resetsTo && { reset: { net: '', activeHigh: true, value: resetsTo[bit] === '1', asynchronous } }),
  }));
  const moved = movedTo(machine, aig, (literal) => copy.of(literal));
  const isKept = ({ name }: Latch): boolean => !states.latches.includes(name);
  const [old] = moved.registers.filter((_, index) => !isKept(ports.latches[index])) as Register[];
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
