import { LEXEME, Tokens } from './tokens.ts';

/**
 * Yosys's own reader casts the argument of `$rtoi` to an unsigned integer, which in WebAssembly makes 0 of every negative
 * number. This gives each call the magnitude, and the result its sign back. Every token stays on its line.
 */
export function withSignedRtoi(code: string): string {
  if (!code.includes('$rtoi')) return code;
  const tokens = new Tokens(code);
  const parts: string[] = [];
  let copied = 0;
  for (const [index, { text, at }] of tokens.list.entries()) {
    if (at < copied) continue;
    if (/^`define\b/.test(text)) {
      parts.push(code.slice(copied, at), '`define', withSignedRtoi(text.slice('`define'.length)));
      copied = at + text.length;
    } else if (text === '$rtoi' && tokens.text(index + 1) === '(') {
      const last = tokens.list[tokens.after(index + 1) - 1];
      if (last.text !== ')') continue;
      const value = withSignedRtoi(code.slice(at + text.length, last.at + 1));
      const copy = value.replace(LEXEME, (word) => (/^\/[/*]/.test(word) ? ' ' : word)).replace(/\\?\r?\n/g, ' ');
      parts.push(code.slice(copied, at), `(${copy} < 0.0 ? -$rtoi(-${copy}) : $rtoi${value})`);
      copied = last.at + 1;
    }
  }
  return parts.join('') + code.slice(copied);
}
