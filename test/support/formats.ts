import { readCircuit } from '../../engine/formats/read.ts';
import { range } from '../../engine/support/arrays.ts';
import { evaluateAig, rowBits } from './circuits.ts';

/** A file from its bytes, or from text in which ` / ` ends a line. */
export function fileOf(name, content) {
  return {
    name,
    bytes: typeof content === 'string' ? new TextEncoder().encode(content.replaceAll(' / ', '\n')) : content,
  };
}

export function read(name, content, options = {}) {
  return readCircuit([fileOf(name, content)], options);
}

/** Each output's column of 0, 1 and -, counting up with the first input as the highest bit. */
export function columnsOf({ aig, values, cares }) {
  const rows = range(2 ** aig.inputCount).map((row) =>
    evaluateAig(aig, [...values, ...cares], rowBits(row, aig.inputCount).reverse()),
  );
  return values.map((_, output) =>
    rows.map((row) => (row[values.length + output] ? Number(row[output]) : '-')).join(''),
  );
}

export async function readColumns(name, content, options = {}) {
  return columnsOf((await read(name, content, options)).circuit);
}

/** One small circuit in every text format, with what is special to each. */
export const SAMPLES = {
  'a.pla': '.i 3 / .o 2 / .ilb a b c / .ob café z / .type fdr / 00- 01 / 01- 1- / 1-0 10 / 1-1 -1 / .e / ',
  'a.blif':
    '.model top / .inputs a b \\ / clk / .outputs café z / .latch d q re clk 1 / .subckt half x=a y=q s=d / ' +
    '.names d b café / 1- 1 / -0 1 / .names q z / 1 0 / .exdc / .names a b z / 11 1 / .end / ' +
    '.model half / .inputs x y / .outputs s / .names x y s / 10 1 / 01 1 / .end / ',
  'a.aag': 'aag 5 2 1 1 2 1 / 2 / 4 / 6 10 1 / 9 / 11 / 10 8 3 / 8 4 7 / i0 a / l0 q / o0 café / c / a comment / ',
  'a.bench': 'INPUT(a) / INPUT(b) / OUTPUT(café) / q = DFF(t) / t = MUX(a, b, q) / café = LUT 0x6 (t, b) / ',
  'a.csv': 'a,b,,café,"z, low" / 0,0,,1,X / 0,1,,0,1 / 1,X,,1,0 / ',
  'a.tsv': 'a\tb\t\tcafé\tz / 0\t0\t\t1\t- / 1\t?\t\t0\t1 / ',
};
