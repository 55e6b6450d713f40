import type { SourceFile } from './format.ts';

const SNIFFED_LENGTH = 1 << 16;

/** What marks each text format, most telling first. */
const SIGNS: readonly [format: string, sign: RegExp][] = [
  ['aag', /^[ \t]*aag[ \t]+\d+[ \t]+\d/im],
  ['json', /^\s*\{/],
  ['rtlil', /^[ \t]*module [\\$]\S+[ \t]*\n\s*(attribute|wire|parameter) [^;\n]*$/m],
  ['vhdl', /^[ \t]*(library\s+ieee\s*[;,]|(entity|package)\s+\w+\s+is\b)/im],
  ['verilog', /^[ \t]*(\(\*[^\n]{0,200}\*\)[ \t]*)?module\s+[\w\\$]+\s*[(#;]/m],
  ['blif', /^[ \t]*\.(names|latch|subckt|inputs)\s/im],
  ['kiss2', /^[ \t]*\.(s[ \t]+\d+|r[ \t]+\S+)[ \t]*$/im],
  ['pla', /^[ \t]*\.(i|o|mv)[ \t]+\d/im],
  ['bench', /^[ \t]*(input|output)[ \t]*\(/im],
  ['tsv', /^[ "]*[01x?-][ "]*\t[\t "01x?-]+$/im],
  ['csv', /^[ "|]*[01x?-][ "]*[,;| ][,;| "01x?-]+$/im],
  ['csv', /^[^#\n]{0,2000}\w\[\d+(:|\.\.)\d+\].*\n(?:[\s~|+:=-]{1,2000}\n)?[ "|]*[\dx?-]/im],
  ['truth', /^([01]{2,}\n)*[01]{2,}\n*$/],
];

export function isBinaryAiger(bytes: Uint8Array): boolean {
  return /^aig[ \t]+\d/.test(String.fromCharCode(...bytes.subarray(0, 16)));
}

/** An Excel workbook is a zip archive, whose list of files comes last. */
export function isWorkbook(bytes: Uint8Array): boolean {
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b || bytes[2] !== 3) return false;
  return /xl[\\/]workbook[^.]*\.xml/.test(new TextDecoder('latin1').decode(bytes.subarray(-SNIFFED_LENGTH)));
}

/** The name of the format that a file's content suggests. */
export function sniffFormat(file: SourceFile): string | undefined {
  if (isBinaryAiger(file.bytes)) return 'aiger';
  if (isWorkbook(file.bytes)) return 'xlsx';
  const start = file.text.slice(0, SNIFFED_LENGTH);
  return SIGNS.find(([, sign]) => sign.test(start))?.[0];
}
