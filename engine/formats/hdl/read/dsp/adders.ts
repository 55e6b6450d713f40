import type { Operand } from '../../../../targets/dsp.ts';
import { isArithmetic, type Sum, sumOf, type Term, tidied } from '../../../../word/sums.ts';
import {
  constantWord,
  lowZeros,
  narrowed,
  resized,
  shiftedDown,
  shiftedUp,
  signedWidth,
} from '../../../../network/words.ts';
import type { JsonBit, JsonCell } from '../../../../word/yosys-json.ts';
import { proveTotal } from './check-layout.ts';
import { type PendingBlock, knownWord, type ModuleEditor } from './module-editor.ts';

/** A term that is a word or a constant, added or subtracted. */
interface Addend extends Operand {
  negated: boolean;
  term: Term;
}

const once = (word: Operand): Term => ({ weight: 1n, factors: [word] });

function addendOf(term: Term, width: number): Addend | undefined {
  const { weight, factors } = term;
  if (factors.length === 0) return { ...knownWord(constantWord(weight, width)), negated: false, term };
  const shift = lowZeros(weight);
  const sign = weight >> BigInt(shift);
  if (factors.length > 1 || (sign !== 1n && sign !== -1n)) return undefined;
  return { ...shiftedUp(knownWord(factors[0]), shift), negated: sign < 0n, term };
}

/** An addend that is a block's whole product times 2 to the `shift`. Nothing else reads that product. */
interface BlockTerm {
  addend: Addend;
  block: PendingBlock;
  shift: number;
}

/** Moves additions into the adders of the DSP blocks whose products they add. The blocks of one sum form a chain. */
export function absorbAdders(editor: ModuleEditor): void {
  const byFirstBit = new Map<JsonBit, PendingBlock>(editor.blocks.map((block) => [block.output[0], block]));
  for (const [name, cell] of Object.entries(editor.cells)) {
    if (!isArithmetic(cell)) continue;
    const sum = sumOf(cell) as Sum;
    const width = sum.output.length;
    const all = tidied(sum.terms, width);
    const addends = all.flatMap((term) => addendOf(term, width) ?? []);
    const terms = addends
      .flatMap((addend) => blockTerm(addend, all, cell, byFirstBit, editor) ?? [])
      .sort((x, y) => x.shift - y.shift);
    const added = addends.filter(({ negated }) => !negated);
    const first =
      added.find((addend) => terms.every((term) => term.addend !== addend)) ??
      terms.find(({ addend }) => !addend.negated)?.addend;
    if (!first) continue;

    let total: Operand = first;
    proveTotal(name, [first.term], [once(total)], [], width);
    const absorbed = new Set([first.term]);
    for (const term of terms.filter(({ addend }) => addend !== first)) {
      const next = addInBlock(name, term, total, width, editor);
      if (next) absorbed.add(term.addend.term);
      total = next ?? total;
    }
    if (absorbed.size > 1) editor.putSum(name, [once(total), ...all.filter((term) => !absorbed.has(term))]);
  }
  editor.settle();
}

function blockTerm(
  addend: Addend,
  all: readonly Term[],
  cell: JsonCell,
  byFirstBit: ReadonlyMap<JsonBit, PendingBlock>,
  editor: ModuleEditor,
): BlockTerm | undefined {
  const width = cell.connections.Y.length;
  const reads = ({ factors }: Term, net: JsonBit): boolean => factors.some(({ bits }) => bits.includes(net));
  const bits = resized(addend, width);
  const shift = bits.findIndex((bit) => bit !== '0');
  const block = byFirstBit.get(bits[shift]);
  if (!block || block.addend) return undefined;
  // The source may have cut the product off, or extended it otherwise than its sign asks.
  const isWhole = resized(shiftedUp(block.result, shift), width).every((bit, at) => bit === bits[at]);
  const isOnlyReader = block.result.bits.every((net) => {
    const readers = editor.readersOf(net);
    return (
      readers.every(({ owner }) => owner === cell) && all.every((term) => term === addend.term || !reads(term, net))
    );
  });
  return isWhole && isOnlyReader ? { addend, block, shift } : undefined;
}

/** Gives the new total, or undefined where that is too wide for the block. The bits below the shift pass it by. */
function addInBlock(
  name: string,
  { addend: { negated, term }, block, shift }: BlockTerm,
  total: Operand,
  width: number,
  editor: ModuleEditor,
): Operand | undefined {
  const addend = narrowed(shiftedDown(total, shift), width - shift);
  const signed = negated || addend.signed || block.result.signed;
  const widths = [addend, block.result].map((operand) => (signed ? signedWidth(operand) : operand.bits.length));
  const resultWidth = Math.min(width - shift, Math.max(...widths) + 1);
  if (resultWidth > block.output.length) return undefined;
  const product = { weight: negated ? -1n : 1n, factors: [block.result] };
  block.addend = addend;
  block.subtracts = negated;
  block.output = editor.newNets(block.output.length);
  block.result = { bits: block.output.slice(0, resultWidth), signed };
  const low = resized(total, shift);
  const after = [once({ bits: low, signed: false }), { weight: 1n << BigInt(shift), factors: [block.result] }];
  proveTotal(name, [once(total), term], after, [{ terms: [once(addend), product], result: block.result }], width);
  return { bits: [...low, ...block.result.bits], signed };
}
