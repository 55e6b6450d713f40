import { lineCounter, Tokens } from './tokens.ts';

const STARTS_STATEMENT = /^(;|begin|end|endcase|case[xz]?|generate)$/;

/**
 * Slang reads a z as an x, and so loses a tri-state driver, except in `assign y = enable ? data : 'z` and its mirror
 * image. Gives the first other place where a z is assigned, as `FILE:LINE`.
 */
export function zBeyondSlang(files: ReadonlyMap<string, string>): string | undefined {
  for (const [file, code] of files) {
    if (!/'\s*s?[bodh]?\s*[\da-fx_]*z/i.test(code)) continue;
    const tokens = new Tokens(code);
    const lost = tokens.list.find((_, index) => isZ(tokens, index) && isLost(tokens, index));
    if (lost) return `${file}:${lineCounter(code)(lost.at)}`;
  }
  return undefined;
}

/** Whether a token is the apostrophe of a number that has a z in it. */
function isZ(tokens: Tokens, index: number): boolean {
  if (tokens.text(index) !== "'") return false;
  const digits = tokens.text(index + 1);
  return /^(z$|s?[bodh][\da-fx_]*z)/i.test(/^s?[bodh]$/i.test(digits) ? digits + tokens.text(index + 2) : digits);
}

function isLost(tokens: Tokens, index: number): boolean {
  let start = index;
  while (start > 0 && !STARTS_STATEMENT.test(tokens.text(start - 1))) start--;
  const spelled = (from: number, to: number): string =>
    tokens.list
      .slice(from, to)
      .map(({ text }) => (text.startsWith('(*') ? '' : text))
      .join(' ');
  const before = spelled(start, index);
  // A case item, a parameter or a pattern to compare with is no value that is driven.
  if (!/(?<![=!>] )=(?! =)/.test(before) || /[=!] =( [=?])?( \w+)?$|\b(inside|parameter|localparam)\b/.test(before))
    return false;
  const end = tokens.find(start, ';');
  const question = tokens.find(start, '?', ';');
  const colon = tokens.find(question, ':', ';');
  if (!/\b(assign|wire|tri)\b/.test(before) || colon >= end || tokens.find(question + 1, '?', ';') < end) return true;
  const branch = index < colon ? spelled(question + 1, colon) : spelled(colon + 1, end);
  return !/^(\{ [^{}]+ \{ )?(\w+ )?' (s?[bodh] ?)?z[z_]*( \} \})?$/i.test(branch);
}
