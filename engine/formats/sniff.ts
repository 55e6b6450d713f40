import type { SourceFile } from './format.ts';

const SNIFFED_LENGTH = 1 << 16;

/** What marks each text format, most telling first. */
const SIGNS: readonly [format: string, sign: RegExp][] = [
  ['aag', /^[ \t]*aag[ \t]+\d+[ \t]+\d/im],
  ['json', /^\s*\{/],
  ['verilog', /^[ \t]*(\(\*[^\n]{0,200}\*\)[ \t]*)?module\s+[\w\\$]+\s*[(#;]/m],
  ['blif', /^[ \t]*\.(names|latch|subckt|inputs)\s/im],
  ['pla', /^[ \t]*\.(i|o|mv)[ \t]+\d/im],
  ['bench', /^[ \t]*(input|output)[ \t]*\(/im],
  ['tsv', /^[ "]*[01x?-][ "]*\t[\t "01x?-]+$/im],
  ['csv', /^[ "|]*[01x?-][ "]*[,;| ][,;| "01x?-]+$/im],
];

export function isBinaryAiger(bytes: Uint8Array): boolean {
  return /^aig[ \t]+\d/.test(String.fromCharCode(...bytes.subarray(0, 16)));
}

/** The name of the format that a file's content suggests. */
export function sniffFormat(file: SourceFile): string | undefined {
  if (isBinaryAiger(file.bytes)) return 'aiger';
  const start = file.text.slice(0, SNIFFED_LENGTH);
  return SIGNS.find(([, sign]) => sign.test(start))?.[0];
}
