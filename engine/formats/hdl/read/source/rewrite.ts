import { Tokens } from './tokens.ts';

/** On a `unique` statement, which the frontends pass on just as they do a `parallel_case`. */
export const UNIQUE_MARK = 'caremap_unique';

const CASE = /^case[xz]?$/;
const QUALIFIER = /^(unique0?|priority)$/;

/**
 * Spells some statements so that both frontends read them alike. Every token stays on its line.
 *
 * - `always_comb` becomes `always @*`. Where its branches do not plainly cover every case, slang would make a loop, and
 *   Yosys's own reader would refuse it. As a latch, it can be examined.
 * - `unique if` and `priority if` become a `case`, and `// synopsys full_case` an attribute. Slang ignores both.
 * - `unique` is marked.
 */
export function rewriteStatements(code: string): string {
  if (!/always_comb|unique|priority|(full|parallel)_case/.test(code)) return code;
  const tokens = new Tokens(code);
  const spellings = new Map<number, string>();
  const respell = (index: number, change: (text: string) => string): void =>
    void spellings.set(index, change(spellings.get(index) ?? tokens.text(index)));
  tokens.list.forEach(({ text }, index) => {
    const next = tokens.text(index + 1);
    if (text === 'always_comb' && /^[\w\\`{$]|^\(\*/.test(next)) respell(index, () => 'always @(*)');
    else if (QUALIFIER.test(text) && (next === 'if' || CASE.test(next))) {
      if (text !== 'priority') respell(index, (word) => `(* ${UNIQUE_MARK} *) ${word}`);
      if (next === 'if') chainToCase(tokens, index + 1, respell);
    } else if (CASE.test(text) && next === '(') {
      const { comments } = tokens.list[tokens.after(index + 1) - 1];
      const hints = /\b(synopsys|synthesis)\b/.test(comments) && comments.match(/\b(full|parallel)_case\b/g);
      const first = QUALIFIER.test(tokens.text(index - 1)) ? index - 1 : index;
      if (hints) respell(first, (word) => `(* ${[...new Set(hints)].join(', ')} *) ${word}`);
    }
  });
  let copied = 0;
  const parts = [...spellings]
    .sort(([a], [b]) => a - b)
    .map(([index, spelling]) => {
      const { at, text } = tokens.list[index];
      const before = code.slice(copied, at);
      copied = at + text.length;
      return before + spelling;
    });
  return parts.join('') + code.slice(copied);
}

/** `if (a) S else if (b) T else U` becomes `case (1'b1) |(a): S |(b): T default: U endcase`. */
function chainToCase(
  tokens: Tokens,
  first: number,
  respell: (index: number, change: (text: string) => string) => void,
): void {
  const end = statementEnd(tokens, first);
  if (end === undefined || tokens.list.slice(first, end).some(({ text }) => /^`(ifn?def|els|endif)/.test(text))) return;
  for (let index = first; index < end;) {
    const body = tokens.after(index + 1);
    respell(index, () => (index === first ? "case (1'b1) |" : '|'));
    respell(body - 1, () => '):');
    const otherwise: number = statementEnd(tokens, body) ?? end;
    if (otherwise === end) break;
    const goesOn = tokens.text(otherwise + 1) === 'if';
    respell(otherwise, () => (goesOn ? '' : 'default:'));
    index = goesOn ? otherwise + 1 : end;
  }
  respell(end - 1, (text) => `${text} endcase `);
}

/** The index after a statement. Undefined where it starts with something whose extent takes a parser, such as a macro. */
function statementEnd(tokens: Tokens, index: number): number | undefined {
  const word = tokens.text(index);
  if (word.startsWith('(*') || QUALIFIER.test(word)) return statementEnd(tokens, index + 1);
  if (/^(for|foreach|while|repeat)$/.test(word)) return statementEnd(tokens, tokens.after(index + 1));
  if (CASE.test(word)) return tokens.after(index);
  if (word === 'begin') return tokens.after(index) + (tokens.text(tokens.after(index)) === ':' ? 2 : 0);
  if (word === 'if') {
    const end = tokens.text(index + 1) === '(' ? statementEnd(tokens, tokens.after(index + 1)) : undefined;
    return end !== undefined && tokens.text(end) === 'else' ? statementEnd(tokens, end + 1) : end;
  }
  if (/^(do|fork|forever|assert|assume|cover|wait|[@#]|`.*)$/.test(word) || tokens.text(index + 1) === ':')
    return undefined;
  const semicolon = tokens.find(index, ';');
  return semicolon < tokens.length ? semicolon + 1 : undefined;
}
