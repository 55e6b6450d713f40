import { addBits } from '../network/adders.ts';
import { Aig, copyCones, FALSE, type Literal } from '../network/aig.ts';
import { GraphCopy } from '../network/cut-logic.ts';
import { isKept, type RemovedLatch } from '../network/ports.ts';
import { literalVectors, randomVectors, simulateAig, simulationWork, type Vectors } from '../network/simulate.ts';
import { CircuitSolver } from '../sat/circuit-solver.ts';
import { groupBy, range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { Random } from '../support/random.ts';
import { type Machine, nextState } from './machine.ts';

const WORDS = 4;
const SIMULATED_CYCLES = 64;
const CONFLICTS = 1000;
const WORK_PER_COPIED_NODE = 10;

/**
 * A latch that may be removed. Its `state` and `next` are complemented where it starts at 1, so that latches which are
 * always opposite look equal, and a constant one is always 0.
 */
interface Suspect {
  index: number;
  state: Literal;
  next: Literal;
  /** The latch that it is taken to equal, which may be itself. Without one, it is taken to be constant. */
  leader?: Suspect;
  /**
   * Only latches with the same clock and asynchronous reset can be equal. Those with sensitive pins need the same gates too,
   * since no logic may be free of the hazards that each of two unlike ones lacks.
   */
  kind: string;
  mayBeConstant: boolean;
}

/** The next states as plain gates. A boundary of a module stays open, so that nothing is merged across it. */
function suspectsIn(
  { aig: source, ports, registers, cuts }: Machine,
  isSensitive: (latch: number) => boolean,
): {
  aig: Aig;
  suspects: Suspect[];
  others: Suspect[];
} {
  const aig = new Aig(source.inputCount, source.andCount);
  const copy = new GraphCopy(source, aig);
  for (let input = 0; input < aig.inputCount; input++) copy.setInput(input, aig.input(input));
  for (const { kind, operands, input } of cuts) {
    const [a, b, carryIn] = operands.map((operand) => copy.of(operand));
    if (kind === 'adder') addBits(aig, a, b, carryIn).forEach((result, at) => copy.setInput(input + at, result));
  }
  const [suspects, others]: Suspect[][] = [[], []];
  ports.latches.forEach((latch, index) => {
    const register = registers[index];
    if (!register) return;
    const { initial, trigger = 'rising', reset, attributes } = latch;
    const startsHigh = initial === 'one';
    const state = source.input(ports.inputs.length + index);
    const [data, enable, resets] = [register.data, register.enable, register.reset].map((literal) => copy.of(literal));
    const next = nextState(aig, { ...register, data, enable, reset: resets }, latch, state);
    const isEdge = trigger === 'rising' || trigger === 'falling';
    const leavesStart = reset?.asynchronous && reset.value !== startsHigh;
    const gates = isSensitive(index) && [data ^ Number(startsHigh), enable, resets];
    const kind = [
      trigger,
      register.clock ?? latch.clock,
      reset?.asynchronous && register.reset,
      leavesStart,
      gates,
    ].join();
    const suspect = {
      index,
      state: state ^ Number(startsHigh),
      next: next ^ Number(startsHigh),
      kind,
      mayBeConstant: !leavesStart,
    };
    (isEdge && (startsHigh || initial === 'zero') && !isKept(attributes) ? suspects : others).push(suspect);
  });
  return { aig, suspects, others };
}

/** Parts the suspects whose values differ from their leader's. Says whether any did. */
function refine(suspects: readonly Suspect[], { words, bits }: Vectors): boolean {
  const zeros = new Int32Array(words).join();
  const keys = new Map(
    suspects.map((suspect, at) => {
      const values = bits.subarray(at * words, (at + 1) * words).join();
      if (!suspect.leader && values === zeros) return [suspect, ''];
      return [suspect, `${suspect.leader?.index} ${suspect.kind} ${values}`];
    }),
  );
  let changed = false;
  for (const [key, members] of groupBy(suspects, (suspect) => keys.get(suspect))) {
    const leader = key === '' ? undefined : members[0];
    for (const member of members) {
      changed ||= member.leader !== leader;
      member.leader = leader;
    }
  }
  return changed;
}

/** Runs the machine from power-up on random inputs, which parts most latches at little cost. */
function simulate(aig: Aig, suspects: Suspect[], others: Suspect[], random: Random, budget: Budget): void {
  const all = [...suspects, ...others];
  let states: Vectors = { words: WORDS, bits: new Int32Array(all.length * WORDS) };
  const history = new Int32Array(suspects.length * WORDS);
  for (let cycle = 0; cycle < SIMULATED_CYCLES; cycle++) {
    const inputs = randomVectors(aig.inputCount, WORDS, random);
    all.forEach(({ state }, at) => {
      for (let word = 0; word < WORDS; word++)
        inputs.bits[((state >> 1) - 1) * WORDS + word] = states.bits[at * WORDS + word] ^ -(state & 1);
    });
    states = literalVectors(
      simulateAig(aig, inputs),
      all.map(({ next }) => next),
    );
    for (let at = 0; at < history.length; at++)
      history[at] = (Math.imul(history[at], 0x9e3779b1) + (history[at] >>> 15)) ^ states.bits[at];
    budget.spend(simulationWork(aig, WORDS));
  }
  refine(suspects, { words: WORDS, bits: history });
}

/** Assumes that every suspect equals its leader, and parts those that need not do so a cycle later. */
function refuteSome(source: Aig, suspects: readonly Suspect[], random: Random, budget: Budget): boolean {
  const aig = new Aig(source.inputCount);
  const inputs = range(aig.inputCount).map((input) => aig.input(input));
  for (const { state, leader } of suspects) inputs[(state >> 1) - 1] = (leader?.state ?? FALSE) ^ (state & 1);
  const nexts = copyCones(
    source,
    suspects.map(({ next }) => next),
    aig,
    inputs,
  );
  budget.spend(WORK_PER_COPIED_NODE * source.nodeCount);
  const rows = randomVectors(aig.inputCount, WORDS, random);
  if (refine(suspects, literalVectors(simulateAig(aig, rows), nexts))) return true;

  const nextOf = new Map(suspects.map((suspect, at) => [suspect, nexts[at]]));
  const solver = new CircuitSolver(aig);
  let [row, gaveUp] = [0, false];
  for (const suspect of suspects) {
    const differs = aig.xor(nextOf.get(suspect) ?? FALSE, (suspect.leader && nextOf.get(suspect.leader)) ?? FALSE);
    const result = differs === FALSE ? 'unsatisfiable' : solver.solve(differs, CONFLICTS, budget);
    if (result === 'unknown') [suspect.leader, gaveUp] = [suspect, true];
    if (result !== 'satisfiable') continue;
    for (const literal of solver.model()) {
      const at = ((literal >> 1) - 1) * WORDS + (row >> 5);
      rows.bits[at] = literal & 1 ? rows.bits[at] & ~(1 << row) : rows.bits[at] | (1 << row);
    }
    if (++row === 32 * WORDS) break;
  }
  return refine(suspects, literalVectors(simulateAig(aig, rows), nexts)) || gaveUp || row > 0;
}

/**
 * The latches that always equal another or never change, by induction from the power-up state (van Eijk, "Sequential
 * equivalence checking based on structural similarities"). There are none if the budget ends before the induction holds.
 */
export function findEqualLatches(
  machine: Machine,
  isSensitive: (latch: number) => boolean,
  budget: Budget,
): RemovedLatch[] {
  const { aig, suspects: all, others } = suspectsIn(machine, isSensitive);
  for (const members of groupBy(
    all.filter(({ mayBeConstant }) => !mayBeConstant),
    ({ kind }) => kind,
  ).values()) {
    for (const member of members) member.leader = members[0];
  }
  const random = new Random(1);
  simulate(aig, all, others, random, budget);
  const stillSuspect = (suspects: Suspect[]): Suspect[] => {
    const leaders = new Set(suspects.flatMap((suspect) => (suspect.leader === suspect ? [] : [suspect.leader])));
    return suspects.filter((suspect) => suspect.leader !== suspect || leaders.has(suspect));
  };
  let suspects = stillSuspect(all);
  while (suspects.length > 0 && refuteSome(aig, suspects, random, budget)) {
    if (budget.exhausted) return [];
    suspects = stillSuspect(suspects);
  }
  const { latches } = machine.ports;
  return suspects.flatMap(({ index, state, leader }): RemovedLatch[] => {
    const { name } = latches[index];
    if (!leader) return [{ name, reason: state & 1 ? 'one' : 'zero' }];
    return leader.index === index
      ? []
      : [{ name, reason: (state ^ leader.state) & 1 ? 'opposite' : 'equal', other: latches[leader.index].name }];
  });
}
