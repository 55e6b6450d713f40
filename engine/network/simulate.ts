import { variableWord, wordCount } from '../logic/bits.ts';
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

/** A vector for every node. */
export function simulateAig(aig: Aig, inputs: Vectors): Vectors {
  const { words } = inputs;
  const { fanin0, fanin1 } = aig;
  const bits = new Int32Array(aig.nodeCount * words);
  bits.set(inputs.bits, words);
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
    const at = node * words;
    const a = (fanin0[node] >> 1) * words;
    const b = (fanin1[node] >> 1) * words;
    const flipA = -(fanin0[node] & 1);
    const flipB = -(fanin1[node] & 1);
    for (let word = 0; word < words; word++) bits[at + word] = (bits[a + word] ^ flipA) & (bits[b + word] ^ flipB);
  }
  return { words, bits };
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
