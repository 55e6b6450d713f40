import { UNIQUE_MARK } from '../../../../word/yosys-json.ts';
import { withSizedNumbers } from './numbers.ts';
import { withSignedRtoi } from './rtoi.ts';
import { withoutSimulationTasks, withoutUntranslated } from './simulation-only.ts';
import { CASE, LEXEME, QUALIFIER, statementEnd, Tokens } from './tokens.ts';

/** On a statement that promises a match. */
export const FULL_MARK = 'caremap_matches';

/** Told of that promise, slang makes no latch, but Yosys's own reader discards the variables' earlier values. */
const forSlang = (word: string, otherwise = ''): string => `\`ifdef __slang__ ${word} \`else ${otherwise} \`endif`;

/**
 * Spells some statements so that both frontends read them alike. Every token stays on its line.
 *
 * - `always_comb` becomes `always @*`. Where its branches do not plainly cover every case, slang would make a loop, and
 *   Yosys's own reader would refuse it. As a latch, it can be examined.
 * - `unique if` and `priority if` become a `case`, and `// synopsys full_case` an attribute. Slang ignores both.
 * - `unique`, `priority` and `full_case` are marked.
 */
export function rewriteStatements(source: string): string {
  const kept = withSizedNumbers(withSignedRtoi(withoutSimulationTasks(withoutUntranslated(source))));
  if (!/always_comb|unique|priority|full_case/.test(kept)) return kept;
  const code = kept.replace(LEXEME, (text) =>
    /^(\/[/*]|\(\*|`define)/.test(text) ? text.replace(/\bfull_case\b/g, FULL_MARK) : text,
  );
  const tokens = new Tokens(code);
  const spellings = new Map<number, string>();
  const respell = (index: number, change: (text: string) => string): void =>
    void spellings.set(index, change(spellings.get(index) ?? tokens.text(index)));
  tokens.list.forEach(({ text }, index) => {
    const next = tokens.text(index + 1);
    if (text === 'always_comb' && /^[\w\\`{$]|^\(\*/.test(next)) respell(index, () => 'always @(*)');
    else if (QUALIFIER.test(text) && (next === 'if' || CASE.test(next))) {
      const marks = { unique: `${UNIQUE_MARK}, ${FULL_MARK}`, priority: FULL_MARK }[text] ?? UNIQUE_MARK;
      respell(index, () => `(* ${marks} *) ${forSlang(text, text === 'priority' ? '' : 'unique0')}`);
      if (next === 'if') chainToCase(tokens, index + 1, respell);
    } else if (CASE.test(text) && next === '(' && !QUALIFIER.test(tokens.text(index - 1))) {
      const { comments } = tokens.list[tokens.after(index + 1) - 1];
      const isHinted = /\b(synopsys|synthesis)\b/.test(comments) && comments.includes(FULL_MARK);
      if (isHinted || (/^\(\*/.test(tokens.text(index - 1)) && tokens.text(index - 1).includes(FULL_MARK)))
        respell(index, (word) => `${isHinted ? `(* ${FULL_MARK} *) ` : ''}${forSlang('priority')} ${word}`);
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
