import { matchNpn, npnClass, npnComplement, npnPin } from '../logic/npn.ts';
import { type Aig, FALSE, type Literal } from '../network/aig.ts';
import type { Random } from '../support/random.ts';
import { imageOf } from './snapshot.ts';
import { STRUCTURES } from './structure-table.ts';

export const PINS = 4;
export const FIRST_GATE = PINS + 1;
/** The generated table writes a literal as one digit in this base. */
export const LITERAL_RADIX = 36;

/** A small graph: two fan-in literals for each gate, then the output. Nodes 1 to 4 are its inputs. */
export type RewriteStructure = Uint8Array;

const parsed = new Map<number, RewriteStructure[]>();

/** Small and unlike graphs for the function that stands for an NPN class, the smallest first. */
export function structuresOf(table: number): RewriteStructure[] {
  let structures = parsed.get(table);
  if (!structures) {
    structures = STRUCTURES[table]
      .split(' ')
      .map((text) => Uint8Array.from(text, (digit) => parseInt(digit, LITERAL_RADIX)));
    parsed.set(table, structures);
  }
  return structures;
}

/** Builds a structure on `literals`, which holds what drives its inputs and has room for its gates. */
export function buildStructure(aig: Aig, structure: RewriteStructure, literals: Int32Array): Literal {
  for (let at = 0; at < structure.length - 1; at += 2) {
    literals[FIRST_GATE + (at >> 1)] = aig.and(imageOf(literals, structure[at]), imageOf(literals, structure[at + 1]));
  }
  return imageOf(literals, structure[structure.length - 1]);
}

/** Builds a table of 16 rows by its smallest structure, or by a random one. */
export function buildSmallest(aig: Aig, table: number, inputs: readonly Literal[], random?: Random): Literal {
  const match = matchNpn(table);
  const structures = structuresOf(npnClass(match));
  const structure = random?.pick(structures) ?? structures[0];
  const literals = new Int32Array(FIRST_GATE + structure.length);
  for (let pin = 0; pin < PINS; pin++) {
    literals[pin + 1] = (inputs[npnPin(match, pin) >> 1] ?? FALSE) ^ (npnPin(match, pin) & 1);
  }
  return buildStructure(aig, structure, literals) ^ npnComplement(match);
}
