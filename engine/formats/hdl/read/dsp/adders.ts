import { type Operand, resized } from '../../../../targets/dsp.ts';
import type { JsonBit, JsonCell } from '../../yosys-json.ts';
import type { Block, ModuleEditor } from './module-editor.ts';
import { narrowed, shiftedDown, shiftedUp, signedWidth } from './operands.ts';
import { type Addend, putSum, sumOf } from './sums.ts';

/** An addend that is a block's whole product times 2 to the `shift`. Nothing else reads that product. */
interface BlockTerm {
  addend: Addend;
  block: Block;
  shift: number;
}

/** Moves additions into the adders of the DSP blocks whose products they add. The blocks of one sum form a chain. */
export function absorbAdders(editor: ModuleEditor): void {
  const byFirstBit = new Map<JsonBit, Block>(editor.blocks.map((block) => [block.output[0], block]));
  for (const [name, cell] of Object.entries(editor.cells)) {
    const sum = sumOf(cell, editor);
    if (!sum) continue;
    const width = sum.output.length;
    const terms = sum.addends
      .flatMap((addend) => blockTerm(addend, width, cell, byFirstBit, editor) ?? [])
      .sort((x, y) => x.shift - y.shift);
    const added = sum.addends.filter(({ negated }) => !negated);
    const first =
      added.find((addend) => terms.every((term) => term.addend !== addend)) ??
      terms.find(({ addend }) => !addend.negated)?.addend;
    if (!first) continue;

    let total: Operand = first;
    const absorbed = new Set([first]);
    for (const term of terms.filter(({ addend }) => addend !== first)) {
      const next = addInBlock(term, total, width, editor);
      if (next) absorbed.add(term.addend);
      total = next ?? total;
    }
    const addends = [total, ...sum.addends.filter((addend) => !absorbed.has(addend))];
    if (absorbed.size > 1) putSum(name, { ...sum, addends }, editor);
  }
  editor.settle();
}

function blockTerm(
  addend: Addend,
  width: number,
  cell: JsonCell,
  byFirstBit: ReadonlyMap<JsonBit, Block>,
  editor: ModuleEditor,
): BlockTerm | undefined {
  const bits = resized(addend, width);
  const shift = bits.findIndex((bit) => bit !== '0');
  const block = byFirstBit.get(bits[shift]);
  if (!block || block.addend) return undefined;
  // The source may have cut the product off, or extended it otherwise than its sign asks.
  const isWhole = resized(shiftedUp(block.result, shift), width).every((bit, at) => bit === bits[at]);
  const isOnlyReader = block.result.bits.every((net) => {
    const readers = editor.readersOf(net);
    return (
      readers.every(({ owner }) => owner === cell) && readers.length === addend.bits.filter((bit) => bit === net).length
    );
  });
  return isWhole && isOnlyReader ? { addend, block, shift } : undefined;
}

/** Gives the new total, or undefined where that is too wide for the block. The bits below the shift pass it by. */
function addInBlock(
  { addend: { negated }, block, shift }: BlockTerm,
  total: Operand,
  width: number,
  editor: ModuleEditor,
): Operand | undefined {
  const addend = narrowed(shiftedDown(total, shift), width - shift);
  const signed = negated === true || addend.signed || block.result.signed;
  const widths = [addend, block.result].map((operand) => (signed ? signedWidth(operand) : operand.bits.length));
  const resultWidth = Math.min(width - shift, Math.max(...widths) + 1);
  if (resultWidth > block.output.length) return undefined;
  block.addend = addend;
  block.subtracts = negated;
  block.output = editor.newNets(block.output.length);
  block.result = { bits: block.output.slice(0, resultWidth), signed };
  return { bits: [...resized(total, shift), ...block.result.bits], signed };
}
