import { addBits } from '../network/adders.ts';
import { Aig, compact, copyCones, type Literal, TRUE } from '../network/aig.ts';
import { GraphCopy } from '../network/cut-logic.ts';
import { isKept, type RemovedLatch } from '../network/ports.ts';
import { mergeEquivalent } from '../optimize/choices.ts';
import { runScript, SCRIPTS } from '../optimize/scripts.ts';
import type { Snapshot } from '../optimize/snapshot.ts';
import { sweepCheaply } from '../sat/sweeper.ts';
import type { Budget } from '../support/budget.ts';
import { type Cut, type Machine, movedTo, valuesOf } from './machine.ts';

/** The share of the gates that a round has to save for another to follow. */
const LEAST_GAIN = 0.01;

/**
 * The machine without some latches, and without the bits of adders that need no cell. Bits that add
 * the same operands, or their complements, become one.
 */
export function simplified(machine: Machine, removed: readonly RemovedLatch[]): Machine {
  const { ports } = machine;
  const aig = new Aig(machine.aig.inputCount, machine.aig.andCount);
  const copy = new GraphCopy(machine.aig, aig);
  for (let input = 0; input < aig.inputCount; input++) copy.setInput(input, aig.input(input));
  const positions = new Map(ports.latches.map(({ name }, index) => [name, index]));
  const registers = [...machine.registers];
  for (const { name, reason, other = '' } of removed) {
    const [index = 0, leader] = [positions.get(name), positions.get(other)];
    const complement = Number(reason === 'one' || reason === 'opposite');
    copy.setInput(
      ports.inputs.length + index,
      (leader === undefined ? 0 : aig.input(ports.inputs.length + leader)) ^ complement,
    );
    registers[index] = undefined;
    // The latch that stays has to be right for both, and its listed next state is.
    const kept = leader === undefined ? undefined : registers[leader];
    if (leader !== undefined && kept) registers[leader] = { ...kept, care: TRUE };
  }

  const adders = new Map<string, Literal>();
  const shared = new Set<number>();
  const kept = machine.cuts.filter(({ kind, operands: given, input }) => {
    if (kind === 'wire') return true;
    const operands = given.map((operand) => copy.of(operand));
    const sorted = operands.toSorted((a, b) => a - b);
    if (new Set(operands.map((operand) => operand >> 1)).size < operands.length) {
      addBits(aig, sorted[0], sorted[1], sorted[2]).forEach((result, at) => copy.setInput(input + at, result));
      return false;
    }
    const flip = sorted[2] & 1;
    const key = sorted.map((operand) => operand ^ flip).join();
    const twin = adders.get(key);
    if (twin === undefined) adders.set(key, aig.input(input) ^ flip);
    else {
      shared.add((twin >> 1) - 1);
      for (const at of [0, 1]) copy.setInput(input + at, (twin + 2 * at) ^ flip);
    }
    return twin === undefined;
  });
  const cuts = kept.map((cut) => (shared.has(cut.input) ? { ...cut, isShared: true } : cut));
  return movedTo({ ...machine, registers, cuts, removed: [...machine.removed, ...removed] }, aig, (literal) =>
    copy.of(literal),
  );
}

/** Merges the gates that are easily proved equal. That shows most next states to matter everywhere. */
export function swept(machine: Machine, budget: Budget): Machine {
  const { reduced, copies } = sweepCheaply(machine.aig, budget);
  return movedTo(machine, reduced, (literal) => copies[literal >> 1] ^ (literal & 1));
}

/** Shrinks the gates that give the values, round by round while that pays, so that every plan starts from the result. */
export function withFewerGates(machine: Machine, budget: Budget): Machine {
  const { aig: source } = machine;
  const values = valuesOf(machine);
  let graph: Snapshot = compact({ aig: source, outputs: values });
  for (let gates = Infinity; graph.aig.andCount < (1 - LEAST_GAIN) * gates && !budget.exhausted;) {
    gates = graph.aig.andCount;
    graph = mergeEquivalent(runScript(graph, SCRIPTS.full, { keepDepth: false, budget }), budget);
  }
  const aig = new Aig(source.inputCount, source.andCount);
  const images = new Map(
    copyCones(graph.aig, graph.outputs, aig).map((image, at) => [values[at] >> 1, image ^ (values[at] & 1)]),
  );
  const copy = new GraphCopy(source, aig);
  for (let input = 0; input < aig.inputCount; input++) copy.setInput(input, aig.input(input));
  return movedTo(machine, aig, (literal) => (images.get(literal >> 1) ?? copy.of(literal & ~1)) ^ (literal & 1));
}

/** Marks the inputs of the graph that an output or a hard cell depends on, in any number of cycles. */
export function liveInputs({ aig, ports, outputs, nets, registers, cuts }: Machine, keepsLatches: boolean): Uint8Array {
  const cutAt = new Map<number, Cut>();
  for (const cut of cuts) cutAt.set(cut.input, cut);
  for (const cut of cuts) if (cut.kind === 'adder') cutAt.set(cut.input + 1, cut);
  const seen = new Uint8Array(aig.nodeCount);
  const stack = [...outputs, ...nets.values()].flatMap(({ value, care }) => [value, care]);
  ports.latches.forEach(({ attributes }, index) => {
    if (keepsLatches || isKept(attributes)) stack.push(aig.input(ports.inputs.length + index));
  });
  for (let literal = stack.pop(); literal !== undefined; literal = stack.pop()) {
    const node = literal >> 1;
    if (seen[node]) continue;
    seen[node] = 1;
    const register = aig.isAnd(node) ? undefined : registers[node - 1 - ports.inputs.length];
    if (aig.isAnd(node)) stack.push(aig.fanin0[node], aig.fanin1[node]);
    else if (register)
      stack.push(register.data, register.enable, register.reset, register.care, register.clock ?? TRUE);
    else stack.push(...(cutAt.get(node - 1)?.operands ?? []));
  }
  return seen.slice(1, aig.firstAnd);
}

/** The machine without the latches and cuts that are not live. */
export function pruned(machine: Machine, live: Uint8Array): Machine {
  const { inputs, latches } = machine.ports;
  const removed = [...machine.removed];
  const registers = machine.registers.map((register, index) => {
    if (!register || live[inputs.length + index]) return register;
    removed.push({ name: latches[index].name, reason: 'unused' });
    return undefined;
  });
  const cuts = machine.cuts.filter(({ kind, input }) => live[input] || (kind === 'adder' && live[input + 1]));
  return { ...machine, registers, removed, cuts };
}
