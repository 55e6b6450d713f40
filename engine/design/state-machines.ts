import { addBits } from '../network/adders.ts';
import { Aig, FALSE, type Literal, markCones, TRUE } from '../network/aig.ts';
import type { Circuit } from '../network/circuit.ts';
import { GraphCopy } from '../network/cut-logic.ts';
import { isKept, isSafe, type Latch, registerOf, type StateCodes, type Values } from '../network/ports.ts';
import { resetCode, startCode } from '../network/state-codes.ts';
import { startsKnown } from '../network/state-relation.ts';
import { CircuitSolver } from '../sat/circuit-solver.ts';
import { groupBy, range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { sensitiveLatches } from '../verify/sensitive-pins.ts';
import { type Encoding, ENCODINGS } from './encodings.ts';
import { type Cut, type Machine, nextState, type LatchLogic } from './machine.ts';

/** A register that can be in few states, which its `codes` list. It powers up in the first. */
export interface StateMachine extends StateCodes {
  name: string;
  /** For each state, those that can follow it without a reset. */
  successors: number[][];
  /** What the source asks for by an attribute. */
  encoding?: Encoding;
}

const MOST_BITS = 64;
const MOST_STATES = 256;
/** A register with more states than this for each test of its value is taken for a counter or for data. */
const STATES_PER_TEST = 2;
const MOST_SUCCESSORS = 48;
const CONFLICTS = 200;
const WORK_PER_NODE = 4;

const SPELLINGS: Partial<Record<Encoding, RegExp>> = {
  'one-hot': /one.?hot/,
  binary: /binary|sequential|compact/,
  gray: /gray/,
  johnson: /johnson/,
};

/** What the vendors' attributes on a register ask for. */
export function wishOf(attributes: Values = {}): Encoding | 'keep' | undefined {
  const named = (pattern: RegExp): string =>
    Object.entries(attributes)
      .flatMap(([name, value]) => (pattern.test(name) ? [value.toLowerCase()] : []))
      .join();
  const encoding = named(/^(fsm|syn|enum)_encoding$/i);
  if (isKept(attributes) || isSafe(attributes) || /none|user|original/.test(encoding)) return 'keep';
  return /no|0/.test(named(/^(fsm_extract|syn_state_machine)$/i))
    ? 'keep'
    : ENCODINGS.find((kind) => SPELLINGS[kind]?.test(encoding));
}

/** One register of a machine, with the logic that depends on nothing else. */
export class StateLogic {
  readonly registers: LatchLogic[];
  readonly latches: Latch[];
  readonly bits: Literal[];
  /** Marks the nodes that depend on the register alone, and lists the adder bits that do. */
  readonly isOwn: Uint8Array;
  readonly ownCuts: Cut[] = [];
  private readonly machine: Machine;

  constructor(machine: Machine, names: readonly string[]) {
    const { aig, ports, registers, cuts } = (this.machine = machine);
    const indices = names.map((name) => ports.latches.findIndex((latch) => latch.name === name));
    this.registers = indices.map((index) => registers[index] as LatchLogic);
    this.latches = indices.map((index) => ports.latches[index]);
    this.bits = indices.map((index) => aig.input(ports.inputs.length + index));
    const isOwn = (this.isOwn = new Uint8Array(aig.nodeCount));
    for (const bit of [FALSE, ...this.bits]) isOwn[bit >> 1] = 1;
    for (let grows = true; grows;) {
      for (let node = aig.firstAnd; node < aig.nodeCount; node++)
        isOwn[node] = isOwn[aig.fanin0[node] >> 1] & isOwn[aig.fanin1[node] >> 1];
      grows = false;
      for (const cut of cuts) {
        if (cut.kind !== 'adder' || isOwn[cut.input + 1] || !cut.operands.every((pin) => isOwn[pin >> 1])) continue;
        isOwn.fill(1, cut.input + 1, cut.input + 3);
        this.ownCuts.push(cut);
        grows = true;
      }
    }
  }

  /** How many functions of the register alone other logic reads, apart from its bits and their sums. */
  testCount(): number {
    const { aig } = this.machine;
    const tests = new Set<number>();
    for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
      if (this.isOwn[node]) continue;
      for (const fanin of [aig.fanin0[node] >> 1, aig.fanin1[node] >> 1])
        if (this.isOwn[fanin] && aig.isAnd(fanin)) tests.add(fanin);
    }
    return tests.size;
  }

  /** The nodes from outside at which the next state's logic begins, and the register's own nodes that other logic reads. */
  surroundings(): { outside: number[]; tests: number[] } {
    const { aig, outputs, nets, registers, cuts } = this.machine;
    const pinsOf = (register?: LatchLogic): Literal[] =>
      register ? [register.data, register.enable, register.reset] : [];
    const depends = this.isOwn.slice().fill(0, 0, 1);
    for (let node = aig.firstAnd; node < aig.nodeCount; node++)
      depends[node] = depends[aig.fanin0[node] >> 1] | depends[aig.fanin1[node] >> 1];
    const border = (roots: Literal[], isBeyond: (node: number) => boolean): number[] => {
      const reached = new Set(roots.map((root) => root >> 1));
      for (const node of reached)
        if (aig.isAnd(node) && !isBeyond(node)) reached.add(aig.fanin0[node] >> 1).add(aig.fanin1[node] >> 1);
      return [...reached].filter((node) => node > 0 && isBeyond(node));
    };
    const others = [
      ...[...outputs, ...nets.values()].map(({ value }) => value),
      ...registers.flatMap((register) => (this.registers.includes(register as LatchLogic) ? [] : pinsOf(register))),
      ...cuts.flatMap((cut) => (this.ownCuts.includes(cut) ? [] : cut.operands)),
    ];
    return {
      outside: border(this.registers.flatMap(pinsOf), (node) => !depends[node]),
      tests: border(others, (node) => this.isOwn[node] === 1),
    };
  }

  /** A copy into another graph in which the register holds a code. `inputs` has the values of all other inputs. */
  inState(code: string | undefined, aig: Aig, inputs: readonly Literal[]): GraphCopy {
    const copy = new GraphCopy(this.machine.aig, aig);
    inputs.forEach((literal, input) => copy.setInput(input, literal));
    if (code !== undefined) this.bits.forEach((bit, at) => copy.replace(bit, Number(code[at])));
    for (const { operands, input } of this.ownCuts) {
      const [a, b, carryIn] = operands.map((operand) => copy.of(operand));
      addBits(aig, a, b, carryIn).forEach((result, at) => copy.setInput(input + at, result));
    }
    return copy;
  }

  /** The register's next bits in such a copy. */
  next(copy: GraphCopy, aig: Aig): Literal[] {
    return this.registers.map((register, at) => {
      const [data, enable, reset] = [register.data, register.enable, register.reset].map((pin) => copy.of(pin));
      return nextState(aig, { ...register, data, enable, reset }, this.latches[at], copy.of(this.bits[at]));
    });
  }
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
  enables: Literal[];
}

export function controlsOf(source: Aig, logic: StateLogic): Controls {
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
  const isSynchronous = logic.latches[0].reset?.asynchronous === false;
  const resets = (isSynchronous ? candidates(reset ^ 1) : [])
    .filter((idle) => nextWhile([idle]) === [...resetCode(logic.latches)].join())
    .map((idle) => idle ^ 1);
  const enables = candidates(enable).filter(
    (one) => !resets.some((reset) => reset >> 1 === one >> 1) && nextWhile([one, ...resets]) === logic.bits.join(),
  );
  return { resets, enables };
}

/** The codes that some bits may have, or undefined if they are many. One that is hard to rule out is listed too. */
export function codesOf(
  aig: Aig,
  bits: readonly Literal[],
  solver: CircuitSolver,
  budget: Budget,
): string[] | undefined {
  let found = [{ code: '', condition: TRUE }];
  for (const bit of bits) {
    found = found.flatMap(({ code, condition }) =>
      [0, 1].flatMap((value) => {
        const both = aig.and(condition, bit ^ value ^ 1);
        const occurs =
          both === condition || (both !== FALSE && solver.solve(both, CONFLICTS, budget) !== 'unsatisfiable');
        return occurs ? [{ code: code + value, condition: both }] : [];
      }),
    );
    if (found.length > MOST_SUCCESSORS) return undefined;
  }
  return found.map(({ code }) => code);
}

/** Follows a register from power-up and from its reset, with all other inputs and latches free. */
function traverse(
  machine: Machine,
  logic: StateLogic,
  most: number,
  budget: Budget,
): Omit<StateMachine, 'name'> | undefined {
  const { latches } = logic;
  const codes = [...new Set([startCode(latches), ...(latches[0].reset?.asynchronous ? [resetCode(latches)] : [])])];
  const aig = new Aig(machine.aig.inputCount);
  const inputs = range(aig.inputCount).map((input) => aig.input(input));
  const solver = new CircuitSolver(aig);
  const successors: number[][] = [];
  for (const code of codes) {
    budget.spend(WORK_PER_NODE * machine.aig.nodeCount);
    const next = codesOf(aig, logic.next(logic.inState(code, aig, inputs), aig), solver, budget);
    if (!next || codes.length > most || budget.exhausted) return undefined;
    successors.push(next.map((one) => (codes.includes(one) ? codes.indexOf(one) : codes.push(one) - 1)));
  }
  return { latches: latches.map(({ name }) => name), codes, successors };
}

/**
 * The registers that may be given other codes. One that drives a port, a clock, a reset or a hard cell directly has to
 * stay, since a decoder in its place could glitch. Without `all`, only those whose source asks for an encoding are sought.
 */
export function stateMachinesIn(circuit: Circuit, machine: Machine, all: boolean, budget: Budget): StateMachine[] {
  const { aig, ports, registers, outputs, nets } = machine;
  const members = ports.latches.map((latch, index) => ({ latch, index, register: registers[index] as LatchLogic }));
  const groups = [...groupBy(members, ({ latch }) => registerOf(latch.name))]
    .map(([name, bits]) => ({ name, bits, wish: wishOf(bits[0].latch.attributes) }))
    .filter(({ bits, wish }) => bits.length > 1 && bits.length <= MOST_BITS && (wish ? wish !== 'keep' : all))
    .sort((a, b) => Number(!a.wish) - Number(!b.wish) || a.bits.length - b.bits.length);
  if (groups.length === 0) return [];
  const sensitive = sensitiveLatches(circuit);
  const direct = new Set([...outputs, ...nets.values()].map(({ value }) => value >> 1));
  for (const { latch, register } of members) {
    for (const pin of [register.clock, latch.reset?.asynchronous ? register.reset : undefined])
      direct.add((pin ?? FALSE) >> 1);
  }
  return groups.flatMap(({ name, bits, wish }): StateMachine[] => {
    const timings = bits.map(({ latch: { clock, trigger, reset }, register }) =>
      [clock, trigger, reset?.asynchronous && register.reset].join(),
    );
    const mayMove = bits.every(
      ({ latch, index }) =>
        startsKnown(latch) && !sensitive.has(latch.name) && !direct.has(aig.input(ports.inputs.length + index) >> 1),
    );
    if (!mayMove || new Set(timings).size > 1 || budget.exhausted) return [];
    const logic = new StateLogic(
      machine,
      bits.map(({ latch }) => latch.name),
    );
    budget.spend(WORK_PER_NODE * aig.nodeCount);
    const most = wish ? MOST_STATES : Math.min(MOST_STATES, STATES_PER_TEST * logic.testCount());
    const found = most > 2 && traverse(machine, logic, most, budget);
    return found && found.codes.length > 2 ? [{ ...found, name, encoding: wish as Encoding | undefined }] : [];
  });
}
