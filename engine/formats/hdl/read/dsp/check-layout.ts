import type { Word } from '../../../../network/words.ts';
import { Evaluator, sumCell, type Term } from '../../../../word/sums.ts';
import type { JsonBit, JsonCell } from '../../../../word/yosys-json.ts';
import { Polynomial } from '../../../../word/polynomial.ts';
import { known } from './module-editor.ts';

/** What a DSP block works out: its `result` has the lowest bits of the terms' total. */
export interface BlockSum {
  terms: Term[];
  result: Word;
}

/** Whether two sums have the same lowest `width` bits, where the second reads the results of some blocks. An x counts as 0. */
export function keepsTotal(before: Term[], after: Term[], blocks: readonly BlockSum[], width: number): boolean {
  const cells = new Map<JsonBit, JsonCell>(
    blocks.map(({ terms, result }) => {
      const cell = sumCell(terms);
      cell.connections.Y = result.bits;
      return [result.bits[0], cell];
    }),
  );
  const evaluator = new Evaluator(
    (net) => cells.get(net),
    (bit) => Polynomial.of(known(bit)),
  );
  return evaluator.total(before, width).equals(evaluator.total(after, width), width);
}

/** A step of the layout that is not proved is a fault of ours. */
export function proveTotal(name: string, ...claim: Parameters<typeof keepsTotal>): void {
  if (!keepsTotal(...claim)) throw new Error(`the DSP blocks for ${name} failed their proof`);
}
