import { VARIABLE_WORDS } from './bits.ts';

const VARIABLES = 4;
const ALL_ROWS = 0xffff;
/** Plain changes: swapping these variables with their next runs through all 24 orders. */
const SWAPS = '21020120210201202102012';
/** A Gray code: complementing these variables runs through all 16 polarities and back. */
const FLIPS = [0, 1, 0, 2, 0, 1, 0, 3, 0, 1, 0, 2, 0, 1, 0, 3];
const PINS_AT = 16;
const COMPLEMENT_AT = 28;
const KNOWN = 1 << 29;

/**
 * How a function of four variables follows from the least table of its class under negation and permutation of the
 * inputs and negation of the output. The three functions below unpack it.
 */
export type NpnMatch = number;

let matches: Int32Array | undefined;

export function npnClass(match: NpnMatch): number {
  return match & ALL_ROWS;
}

/** What drives a pin of the class's function: twice a variable, plus one for its complement. */
export function npnPin(match: NpnMatch, pin: number): number {
  return (match >> (PINS_AT + 3 * pin)) & 7;
}

export function npnComplement(match: NpnMatch): number {
  return (match >> COMPLEMENT_AT) & 1;
}

export function matchNpn(table: number): NpnMatch {
  matches ??= new Int32Array(ALL_ROWS + 1);
  return (matches[table] ||= searchClass(table));
}

function searchClass(table: number): NpnMatch {
  let pins = 0;
  for (let pin = 0; pin < VARIABLES; pin++) pins |= (2 * pin) << (3 * pin);
  let best = ALL_ROWS;
  for (let order = 0; ; order++) {
    for (let step = 0; step < FLIPS.length; step++) {
      const complement = table >> 15;
      const least = complement ? table ^ ALL_ROWS : table;
      if (least < npnClass(best)) best = KNOWN | (complement << COMPLEMENT_AT) | (pins << PINS_AT) | least;
      const variable = FLIPS[step];
      const ones = VARIABLE_WORDS[variable] & ALL_ROWS;
      table = ((table & ones) >> (1 << variable)) | ((table << (1 << variable)) & ones);
      pins ^= 1 << (3 * variable);
    }
    if (order === SWAPS.length) return best;
    const low = Number(SWAPS[order]);
    const rows = ((table >> (1 << low)) ^ table) & VARIABLE_WORDS[low] & ~VARIABLE_WORDS[low + 1];
    table ^= rows | (rows << (1 << low));
    const change = ((pins >> 3) ^ pins) & (7 << (3 * low));
    pins ^= change | (change << 3);
  }
}
