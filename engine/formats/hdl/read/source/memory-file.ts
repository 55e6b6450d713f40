import { InputError } from '../../../../support/errors.ts';
import type { SourceFile } from '../../../format.ts';
import { quoted } from '../../../../support/text.ts';
import { lineCounter } from './tokens.ts';

const WORDS = /\/\/.*|\/\*[^]*?(?:\*\/|$)|((?:[^\s/]|\/(?![/*]))+)/g;

/** The files of other tools that are taken for Verilog's, by a word that only they have. */
const OTHER_FORMATS: [RegExp, string][] = [
  [/^v[23]\.0$/, "this is Logisim's header; delete the line, and write out any run such as 4*0"],
  [/^memory_initialization/i, 'this is a Xilinx .coe file; keep only the words, without their commas'],
  [/^(depth|width)\b|^--/i, 'this is an Intel .mif file; keep only the data words'],
  [/^:[\da-f]{10,}$/i, 'this is Intel HEX; convert it, as with objcopy -I ihex -O verilog'],
  [/^[#;]/, 'a comment starts with //'],
];

/**
 * A file for `$readmemh` or `$readmemb`, as a word a line. Yosys takes any text for a number, and misses a comment that
 * touches one.
 */
export function plainMemoryFile({ name, text }: SourceFile, radix: 'b' | 'h'): string {
  const digits = radix === 'b' ? /^[01xz?][01xz?_]*$/i : /^[\da-fxz?][\da-fxz?_]*$/i;
  const words: string[] = [];
  for (const { 1: word, index } of text.matchAll(WORDS)) {
    if (word === undefined) continue;
    if (!digits.test(word) && !/^@[\da-f][\da-f_]*$/i.test(word)) {
      const wanted = `${radix === 'b' ? 'binary' : 'hexadecimal'} word for $readmem${radix}`;
      const advice = OTHER_FORMATS.find(([sign]) => sign.test(word))?.[1];
      const place = { file: name, line: lineCounter(text)(index) };
      throw new InputError(`${quoted(word)} is no ${wanted}${advice ? `: ${advice}` : ''}`, place);
    }
    words.push(word.replaceAll('_', '').replace(/[z?]/gi, 'x'));
  }
  return `${words.join('\n')}\n`;
}
