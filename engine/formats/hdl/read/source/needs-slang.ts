// Yosys's own reader works out some constants wrongly, and nothing in its result shows it.
import { LEXEME } from './tokens.ts';

const NUMBER = /(?<![\w$'.])\d[\d_]*(?:\.\d[\d_]*(?:e[-+]?\d+)?|e[-+]?\d+)/.source;
/** A delay, or a real number that is all of a parameter's value in an instance. */
const PASSED_ON = new RegExp(String.raw`(?:#\s*|\.\w+\s*\(\s*)${NUMBER}\s*(?![-+*/\s\d.])`, 'gi');

const SIGNS = [
  // Beside a real number, it takes 8'd200 for -56.
  new RegExp(String.raw`${NUMBER}|\breal\b|\$(itor|ln|log10|exp|sqrt|pow|floor|ceil|a?(sin|cos|tan)h?|hypot)\b`, 'i'),
  // It ignores `signed` on a parameter without a range.
  /\b(parameter|localparam)\s+signed\s+\w/,
  // In a function that is called with constants, it matches no wildcard, and selects wrongly from a range such as [0:7].
  /\bfunction\b((?!\bendfunction\b)[^])*?(\bcase[xz]\b|\b(input|reg)\s*\[\s*[01]\s*:\s*[^0\s])/,
];

/** Whether a source has something that slang is to read if it can. */
export function needsSlang(source: string): boolean {
  if (!SIGNS.some((sign) => sign.test(source))) return false;
  const code = source.replace(LEXEME, (word) => (/^(\/[/*]|"|\(\*)/.test(word) ? ' ' : word)).replace(PASSED_ON, ' ');
  return SIGNS.some((sign) => sign.test(code));
}
