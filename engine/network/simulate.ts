import { lowestBit, variableWord, wordCount } from '../logic/bits.ts';
import type { Random } from '../support/random.ts';
import { Aig, type Literal } from './aig.ts';
import { appendNetlist } from './convert.ts';
import type { Netlist } from './netlist.ts';

/** Bit vectors of equal length, 32 rows to a word: vector i is `bits[i * words]` to `bits[(i + 1) * words - 1]`. */
export interface Vectors {
  words: number;
  bits: Int32Array;
}

/** All rows of a few inputs. With fewer than five, the rows repeat to fill a word. */
export function exhaustiveVectors(inputCount: number): Vectors {
  const words = wordCount(inputCount);
  const bits = new Int32Array(inputCount * words);
  for (let input = 0; input < inputCount; input++) {
    for (let word = 0; word < words; word++) bits[input * words + word] = variableWord(input, word);
  }
  return { words, bits };
}

export function randomVectors(inputCount: number, words: number, random: Random): Vectors {
  const bits = new Int32Array(inputCount * words);
  for (let at = 0; at < bits.length; at++) bits[at] = random.word();
  return { words, bits };
}

export function vectorBit({ words, bits }: Vectors, vector: number, row: number): boolean {
  return ((bits[vector * words + (row >> 5)] >>> row) & 1) === 1;
}

/** An AIG's gates without its hash table, which is all that simulation needs. */
export type Gates = Pick<Aig, 'inputCount' | 'nodeCount' | 'fanin0' | 'fanin1'>;

/** Sets vector `to` to the AND of two others. They are given as literals: twice the index, plus one for the complement. */
export function andVectors(bits: Int32Array, words: number, to: number, left: Literal, right: Literal): void {
  const flipA = -(left & 1);
  const flipB = -(right & 1);
  let a = (left >> 1) * words;
  let b = (right >> 1) * words;
  let at = to * words;
  const end = at + words;
  // V8 does not unroll loops.
  for (; at + 8 <= end; at += 8, a += 8, b += 8) {
    bits[at] = (bits[a] ^ flipA) & (bits[b] ^ flipB);
    bits[at + 1] = (bits[a + 1] ^ flipA) & (bits[b + 1] ^ flipB);
    bits[at + 2] = (bits[a + 2] ^ flipA) & (bits[b + 2] ^ flipB);
    bits[at + 3] = (bits[a + 3] ^ flipA) & (bits[b + 3] ^ flipB);
    bits[at + 4] = (bits[a + 4] ^ flipA) & (bits[b + 4] ^ flipB);
    bits[at + 5] = (bits[a + 5] ^ flipA) & (bits[b + 5] ^ flipB);
    bits[at + 6] = (bits[a + 6] ^ flipA) & (bits[b + 6] ^ flipB);
    bits[at + 7] = (bits[a + 7] ^ flipA) & (bits[b + 7] ^ flipB);
  }
  while (at < end) bits[at++] = (bits[a++] ^ flipA) & (bits[b++] ^ flipB);
}

/** A vector for every node. A caller that simulates again and again may pass in the memory to use. */
export function simulateAig(
  { inputCount, nodeCount, fanin0, fanin1 }: Gates,
  inputs: Vectors,
  bits: Int32Array = new Int32Array(nodeCount * inputs.words),
): Vectors {
  const { words } = inputs;
  bits.set(inputs.bits, words);
  for (let node = inputCount + 1; node < nodeCount; node++) andVectors(bits, words, node, fanin0[node], fanin1[node]);
  return { words, bits };
}

/** The work of simulating so many words, in the units of `Budget`. */
export function simulationWork({ nodeCount }: Gates, words: number): number {
  return (nodeCount * words) / 6;
}

/** The first row on which any of some vectors is 1, or -1. */
export function firstOne({ words, bits }: Vectors): number {
  const at = bits.findIndex((word) => word !== 0);
  return at < 0 ? -1 : 32 * (at % words) + lowestBit(bits[at]);
}

/** The vectors of some literals, out of those of all nodes. */
export function literalVectors(nodes: Vectors, literals: readonly Literal[]): Vectors {
  const { words } = nodes;
  const bits = new Int32Array(literals.length * words);
  literals.forEach((literal, index) => {
    const from = (literal >> 1) * words;
    for (let word = 0; word < words; word++) bits[index * words + word] = nodes.bits[from + word] ^ -(literal & 1);
  });
  return { words, bits };
}

/** A vector for every signal. */
export function simulateNetlist(netlist: Netlist, inputs: Vectors): Vectors {
  const aig = new Aig(netlist.inputCount, 4 * netlist.cells.length);
  const literals = appendNetlist(aig, netlist);
  return literalVectors(simulateAig(aig, inputs), literals);
}
