// What only the source's text tells of an array, since the readers have flattened it.
import { Tokens } from '../source/tokens.ts';
import type { Review } from './review.ts';
import { constantBits, type Statement } from './rtlil.ts';

/** The tokens in each pair of brackets that follows an array's name at a place. */
export function bracketsAfter(array: string, source: string, review: Review): string[][] {
  const name = /[\w$]*$/.exec(array)?.[0] ?? '';
  // A macro earlier on the line shifts the columns, so this takes the nearest mention.
  const [line, column] = source.split('.');
  const text = review.textFrom(line);
  const starts = [...text.split('\n', 1)[0].matchAll(/[\w$]+(?=\s*(\[|$))/g)].filter(([word]) => word === name);
  const distance = ({ index }: { index: number }): number => Math.abs(index + 1 - parseInt(column));
  const [start] = starts.sort((a, b) => distance(a) - distance(b));
  const tokens = new Tokens(start ? text.slice(start.index).split(';', 1)[0] : '');
  const brackets: string[][] = [];
  for (let at = 1; tokens.text(at) === '['; at = tokens.after(at))
    brackets.push(tokens.list.slice(at + 1, tokens.after(at) - 1).map((token) => token.text));
  return brackets;
}

/** The sizes of an array's dimensions, from its declaration and its number of words. Those that stay unknown are NaN. */
export function dimensionsOf(brackets: readonly string[][], words: number, module: Statement): number[] {
  const valueOf = (bound: string): number => {
    const [, term, less] = /^(\w+)(-1)?$/.exec(bound) ?? [];
    const parameter = module.body.find(({ text }) => text.startsWith(`parameter \\${term} `));
    return (parameter ? parseInt(constantBits(parameter.name) ?? '', 2) : Number(term)) - (less ? 1 : 0);
  };
  const sizes = brackets.map((tokens) => {
    const [left, right] = tokens.join('').split(':').map(valueOf);
    return right === undefined ? left : Math.abs(left - right) + 1;
  });
  const known = sizes.filter((size) => !Number.isNaN(size));
  const rest = known.length === sizes.length - 1 ? known.reduce((count, size) => count / size, words) : NaN;
  return sizes.map((size) => (Number.isNaN(size) ? rest : size));
}
