import { lowestBit, variableWord, wordCount } from '../logic/bits.ts';
import type { Aig, AigNetwork } from '../network/aig.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { Breaks } from '../support/event-loop.ts';
import type { Verdict, Witness } from './miter.ts';

/** Words simulated in a unit of work. */
const WORDS_PER_WORK = 6;
/** A row's word is counted in 30 bits. */
const MOST_ROW_VARIABLES = 35;
/** Words for each node in one pass: the inner loop is written out for so many. */
export const BLOCK = 8;

/** Simulates one block of rows after another, in the same memory. */
export class BlockSimulator {
  readonly bits: Int32Array;
  private readonly aig: Aig;

  constructor(aig: Aig) {
    this.aig = aig;
    this.bits = new Int32Array(aig.nodeCount * BLOCK);
  }

  get work(): number {
    return this.bits.length / WORDS_PER_WORK;
  }

  run(inputWord: (input: number, word: number) => number): void {
    const { bits } = this;
    const { fanin0, fanin1, inputCount } = this.aig;
    for (let input = 0; input < inputCount; input++) {
      for (let word = 0; word < BLOCK; word++) bits[(input + 1) * BLOCK + word] = inputWord(input, word);
    }
    for (let node = inputCount + 1, at = node * BLOCK; at < bits.length; node++, at += BLOCK) {
      const a = (fanin0[node] >> 1) * BLOCK;
      const b = (fanin1[node] >> 1) * BLOCK;
      const flipA = -(fanin0[node] & 1);
      const flipB = -(fanin1[node] & 1);
      bits[at] = (bits[a] ^ flipA) & (bits[b] ^ flipB);
      bits[at + 1] = (bits[a + 1] ^ flipA) & (bits[b + 1] ^ flipB);
      bits[at + 2] = (bits[a + 2] ^ flipA) & (bits[b + 2] ^ flipB);
      bits[at + 3] = (bits[a + 3] ^ flipA) & (bits[b + 3] ^ flipB);
      bits[at + 4] = (bits[a + 4] ^ flipA) & (bits[b + 4] ^ flipB);
      bits[at + 5] = (bits[a + 5] ^ flipA) & (bits[b + 5] ^ flipB);
      bits[at + 6] = (bits[a + 6] ^ flipA) & (bits[b + 6] ^ flipB);
      bits[at + 7] = (bits[a + 7] ^ flipA) & (bits[b + 7] ^ flipB);
    }
  }

  /** A row of the last block on which one of some literals is 1. */
  witness(literals: readonly number[]): Witness | undefined {
    const { bits, aig } = this;
    for (const literal of literals) {
      for (let word = 0; word < BLOCK; word++) {
        const rows = bits[(literal >> 1) * BLOCK + word] ^ -(literal & 1);
        if (rows === 0) continue;
        return range(aig.inputCount).map(
          (input) => aig.input(input) ^ (~(bits[(input + 1) * BLOCK + word] >>> lowestBit(rows)) & 1),
        );
      }
    }
    return undefined;
  }
}

/** Numbers the inputs that some gate or output reads. */
export function rowVariables({ aig, outputs }: AigNetwork): { variables: Int32Array; count: number } {
  const used = new Uint8Array(aig.nodeCount);
  for (const output of outputs) used[output >> 1] = 1;
  for (let node = aig.firstAnd; node < aig.nodeCount; node++)
    used[aig.fanin0[node] >> 1] = used[aig.fanin1[node] >> 1] = 1;
  let count = 0;
  const variables = new Int32Array(aig.inputCount).map((_, input) => (used[input + 1] ? count++ : 0));
  return { variables, count };
}

/** The work of simulating every row. */
export function exhaustiveWork(network: AigNetwork): number {
  const { count } = rowVariables(network);
  return count > MOST_ROW_VARIABLES ? Infinity : (network.aig.nodeCount * wordCount(count)) / WORDS_PER_WORK;
}

export async function simulateExhaustively(miter: AigNetwork, budget: Budget): Promise<Verdict> {
  const { variables, count } = rowVariables(miter);
  const simulator = new BlockSimulator(miter.aig);
  const breaks = new Breaks(budget);
  for (let first = 0; first < wordCount(count); first += BLOCK) {
    if (breaks.due) await breaks.take();
    if (!budget.spend(simulator.work)) return undefined;
    simulator.run((input, word) => variableWord(variables[input], first + word));
    const witness = simulator.witness(miter.outputs);
    if (witness) return witness;
  }
  return 'proved';
}
