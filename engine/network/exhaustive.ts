import { variableWord, wordCount } from '../logic/bits.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { type AigNetwork, FALSE, type Literal, markCones, TRUE } from './aig.ts';
import { type Gates, literalVectors, simulateAig, simulationWork, type Vectors } from './simulate.ts';

/** The index of a word must fit in 30 bits. */
const MOST_INPUTS = 35;
/** With more inputs, even a graph that splits well has too many rows, so no time goes into finding the splits. */
const MOST_SPLIT_INPUTS = 24;
const COFACTOR_WORK_PER_NODE = 2;
/** The average size of the two cofactors, as a share of the graph's: the most that is split, and what needs no rival. */
const SHRINKING = { most: 0.9, ample: 0.6 };
/** A block of rows is sized to stay in the processor's cache. */
const CACHED_WORDS = 1 << 17;

interface GateNetwork {
  aig: Gates;
  outputs: Literal[];
}

/**
 * How to simulate every row of a network. The graph of a table has a gate for each row, so plain simulation would take
 * quadratic time. But fixing an input removes half of those gates, so the graph is first split into its cofactors.
 */
export interface ExhaustivePlan {
  network: GateNetwork;
  /** The inputs that the outputs read. The first is the low bit of a row's number. */
  inputs: number[];
  /** How many of the last inputs are fixed by cofactoring. */
  splits: number;
  /** An estimate, in the units of `Budget`. */
  work: number;
}

/** Where the splits leave a choice, the inputs keep the given `order`, from the high bit of a row's number down. */
export function planExhaustive(
  network: AigNetwork,
  order: readonly number[] = range(network.aig.inputCount),
): ExhaustivePlan {
  const marks = markCones(network.aig, network.outputs);
  const free = order.filter((input) => marks[input + 1]);
  if (free.length > MOST_INPUTS) return { network, inputs: free, splits: 0, work: Infinity };
  const fixed: number[] = [];
  let part: GateNetwork = network;
  let work = 0;
  const plainWork = (): number => simulationWork(part.aig, wordCount(free.length));
  const splitWork = (): number => 2 * COFACTOR_WORK_PER_NODE * part.aig.nodeCount;
  while (free.length <= MOST_SPLIT_INPUTS && plainWork() > 4 * splitWork()) {
    const split = bestSplit(part, free);
    if (!split) break;
    work += 2 ** fixed.length * splitWork();
    fixed.unshift(...free.splice(free.indexOf(split.input), 1));
    part = split.larger;
  }
  return {
    network,
    inputs: [...free.reverse(), ...fixed],
    splits: fixed.length,
    work: work + 2 ** fixed.length * plainWork(),
  };
}

/** The input with the smallest cofactors, and the larger of the two, which stands for both in the rest of the plan. */
function bestSplit(logic: GateNetwork, inputs: readonly number[]): { input: number; larger: GateNetwork } | undefined {
  let best: { input: number; larger: GateNetwork } | undefined;
  let least = SHRINKING.most;
  for (const input of inputs) {
    const [low, high] = [FALSE, TRUE].map((value) => cofactor(logic, input, value));
    const share = (low.aig.nodeCount + high.aig.nodeCount) / (2 * logic.aig.nodeCount);
    if (share >= least) continue;
    best = { input, larger: low.aig.nodeCount > high.aig.nodeCount ? low : high };
    if ((least = share) <= SHRINKING.ample) break;
  }
  return best;
}

/** The outputs' truth tables, a block of rows at a time and in order. It counts its work, and the caller may stop. */
export function* simulateExhaustively({ network, inputs, splits }: ExhaustivePlan, budget: Budget): Generator<Vectors> {
  const freeCount = inputs.length - splits;
  const total = wordCount(freeCount);
  let memory = new Int32Array(0);
  function* visit(logic: GateNetwork, count: number): Generator<Vectors> {
    const { aig, outputs } = logic;
    if (count > freeCount) {
      budget.spend(2 * COFACTOR_WORK_PER_NODE * aig.nodeCount);
      for (const value of [FALSE, TRUE]) yield* visit(cofactor(logic, inputs[count - 1], value), count - 1);
      return;
    }
    const words = Math.min(total, Math.max(8, 2 ** Math.floor(Math.log2(CACHED_WORDS / aig.nodeCount))));
    const bits = new Int32Array(aig.inputCount * words);
    if (memory.length < aig.nodeCount * words) memory = new Int32Array(aig.nodeCount * words);
    memory.fill(0, 0, words);
    for (let first = 0; first < total; first += words) {
      for (let variable = 0; variable < freeCount; variable++) {
        const at = inputs[variable] * words;
        for (let word = 0; word < words; word++) bits[at + word] = variableWord(variable, first + word);
      }
      budget.spend(simulationWork(aig, words));
      yield literalVectors(simulateAig(aig, { words, bits }, memory), outputs);
    }
  }
  yield* visit(network, inputs.length);
}

/** The outputs' whole truth tables. Throws `LimitError`. */
export function truthTables(plan: ExhaustivePlan, budget: Budget): Vectors {
  const words = wordCount(plan.inputs.length);
  const bits = new Int32Array(plan.network.outputs.length * words);
  let first = 0;
  for (const block of simulateExhaustively(plan, budget)) {
    budget.charge(block.bits.length);
    for (let at = first, from = 0; at < bits.length; at += words, from += block.words)
      bits.set(block.bits.subarray(from, from + block.words), at);
    first += block.words;
  }
  return { words, bits };
}

/** The logic with one input fixed, less the gates that this makes needless. Hashing them would cost more than it saves. */
function cofactor({ aig, outputs }: GateNetwork, input: number, value: Literal): GateNetwork {
  const { inputCount, nodeCount, fanin0, fanin1 } = aig;
  const images = new Int32Array(nodeCount);
  const imageOf = (literal: Literal): Literal => images[literal >> 1] ^ (literal & 1);
  for (let node = 1; node <= inputCount; node++) images[node] = node === input + 1 ? value : 2 * node;
  for (let node = inputCount + 1; node < nodeCount; node++) {
    const a = imageOf(fanin0[node]);
    const b = imageOf(fanin1[node]);
    images[node] = a === FALSE || b === FALSE ? FALSE : a === TRUE ? b : b === TRUE ? a : 2 * node;
  }
  const used = new Uint8Array(nodeCount);
  let count = inputCount + 1;
  for (const output of outputs) used[output >> 1] = 1;
  for (let node = nodeCount - 1; node > inputCount; node--) {
    if (!used[node]) continue;
    if (images[node] === 2 * node) count++;
    if (images[node] > TRUE) used[fanin0[node] >> 1] = used[fanin1[node] >> 1] = 1;
  }
  const copy = { inputCount, nodeCount: inputCount + 1, fanin0: new Int32Array(count), fanin1: new Int32Array(count) };
  for (let node = inputCount + 1; node < nodeCount; node++) {
    if (!used[node]) continue;
    if (images[node] === 2 * node) {
      copy.fanin0[copy.nodeCount] = imageOf(fanin0[node]);
      copy.fanin1[copy.nodeCount] = imageOf(fanin1[node]);
      images[node] = 2 * copy.nodeCount++;
    } else images[node] = imageOf(images[node]);
  }
  return { aig: copy, outputs: outputs.map(imageOf) };
}
