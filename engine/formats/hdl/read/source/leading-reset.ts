import { LEXEME, statementEnd, Tokens } from './tokens.ts';

/** On an `if` that was added, so that a block gets only one. */
const MARK = 'caremap_reset';

/**
 * Slang takes an asynchronous reset only from a leading `if`. This gives one to the always block whose statement holds a
 * place: its first branch is a copy of the statement, on one line, with the reset's level in place of its name. Undefined
 * unless the block has two edges, and its statement names just one of them.
 */
export function withLeadingReset(code: string, at: number): string | undefined {
  const tokens = new Tokens(code);
  const events = tokens.list.findLastIndex((token) => token.text === '@' && token.at < at) + 1;
  const first = tokens.after(events);
  const end = statementEnd(tokens, first);
  if (end === undefined || tokens.text(first).includes(MARK)) return undefined;
  const words = (from: number, to: number): string[] => tokens.list.slice(from, to).map(({ text }) => text);
  const edges = [
    ...words(events, first)
      .join(' ')
      .matchAll(/\b(pos|neg)edge (\w+) (?=or|[,)])/g),
  ];
  const resets = edges.filter(([, , name]) => words(first, end).includes(name));
  if (edges.length !== 2 || resets.length !== 1) return undefined;
  const [[, edge, reset]] = resets;
  const [start, last] = [tokens.list[first].at, tokens.list[end - 1]];
  const copy = code
    .slice(start, last.at + last.text.length)
    .replace(LEXEME, (text) => (text === reset ? `1'b${Number(edge === 'pos')}` : /^\/[/*]/.test(text) ? ' ' : text))
    .replace(/\b(begin|end)\s*:\s*\w+/g, '$1')
    .replace(/\s+/g, ' ');
  return `${code.slice(0, start)}(* ${MARK} *) if (${edge === 'pos' ? '' : '!'}${reset}) begin ${copy} end else ${code.slice(start)}`;
}
