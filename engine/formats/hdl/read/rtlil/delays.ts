import { InputError } from '../../../../support/errors.ts';
import { Tokens } from '../source/tokens.ts';
import type { Review } from './review.ts';
import type { Statement } from './rtlil.ts';

/** An `initial` block that assigns something, waits, and assigns again. */
export const LATE_START = /^initial\b[^=]*=[^;]*;[^#]*#[^=]*=/;

/** Yosys's own reader passes over delays, so the last value that an `initial` block gives would be there from the start. */
export function refuseDelayedStart(module: Statement, review: Review): void {
  // That reader places such a block at the end of its keyword, and gives it no length.
  for (const { source } of module.body.filter(
    (one) => one.keyword === 'process' && /:([1-9][\d.]+)-\1$/.test(one.source),
  )) {
    const [text] = review.textFrom(source).split(/\b(?:endmodule|always|initial)\b/, 1);
    if (!text.includes('#')) continue;
    const tokens = new Tokens(text);
    const block = tokens.list.slice(0, tokens.after(0)).map((token) => (token.text[0] === '"' ? '' : token.text));
    if (LATE_START.test(`initial ${block.join(' ')}`))
      throw new InputError('logic cannot wait in an initial block; count the edges of a clock', review.placeOf(source));
  }
}
