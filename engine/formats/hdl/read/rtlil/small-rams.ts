import { STYLED } from '../spram.ts';
import type { Statement } from './rtlil.ts';

/** No block RAM writes more words than this at once. */
const MOST_WORDS = 64;

/**
 * Lets a small memory that asks for a kind of RAM begin at word 0. Yosys packs its words by their number and not by their
 * addresses, and so would never write the last word of `m[1:4]`. The source reads x from the added words.
 */
export function startSmallRamsAtZero(module: Statement): void {
  for (const memory of module.body.filter(({ keyword }) => keyword === 'memory')) {
    const [offset, size] = [memory.option('offset', 0), memory.option('size', 0)];
    const isStyled = STYLED.some((name) => memory.attribute(name) !== undefined);
    if (!isStyled || offset <= 0 || offset + size > MOST_WORDS) continue;
    memory.text = memory.text.replace(/ offset \d+/, '').replace(/ size \d+/, ` size ${offset + size}`);
  }
}
