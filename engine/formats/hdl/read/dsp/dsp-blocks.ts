// Yosys's own passes for DSP blocks rewrite the blocks that a design places by
// hand, and take in adders and registers that the block then does not match.
import type { Inference } from '../../../../network/ports.ts';
import { blocksTaken } from '../../../../targets/blocks.ts';
import { deviceNamed } from '../../../../targets/devices.ts';
import type { Dsp } from '../../../../targets/dsp.ts';
import { TARGETS } from '../../../../targets/targets.ts';
import { operandOn, type Sum, sumOf, type Term } from '../../../../word/sums.ts';
import type { Warn } from '../../../format.ts';
import { counted } from '../../../../support/text.ts';
import type { JsonCell, JsonModule } from '../../../../word/yosys-json.ts';
import { absorbAdders } from './adders.ts';
import { type BlockSum, proveTotal } from './check-layout.ts';
import { type PendingBlock, knownWord, ModuleEditor } from './module-editor.ts';
import { RegisterAbsorber } from './registers.ts';
import { type PartialProduct, partialProducts, sizeAsLogic } from './split.ts';

/** A `$mul` cell, split for the family's multipliers. */
interface Product {
  name: string;
  width: number;
  parts: PartialProduct[];
}

/** Whether a cell is a multiplication that is large enough for a DSP block. */
export function isForDspBlocks({ type, connections: { A, B, Y } }: JsonCell, { family, dsp }: Inference): boolean {
  if (!dsp || type !== '$mul') return false;
  const { multipliers, leastProductWidth } = TARGETS[family].dsp;
  const least = Math.min(...multipliers.flatMap(({ leastWidths }) => leastWidths));
  return A.length >= least && B.length >= least && Y.length >= leastProductWidth;
}

/** Turns a flat module's `$mul` cells into DSP blocks, and into logic where the device has too few of those. */
export function useDspBlocks(module: JsonModule, inference: Inference, warn: Warn): void {
  const { dsp } = TARGETS[inference.family];
  const products = Object.entries(module.cells ?? {}).flatMap(([name, cell]): Product[] => {
    if (!isForDspBlocks(cell, inference)) return [];
    const width = cell.connections.Y.length;
    return [
      {
        name,
        width,
        parts: partialProducts(
          ['A', 'B'].map((pin) => knownWord(operandOn(cell, pin))),
          width,
          dsp,
        ),
      },
    ];
  });
  if (products.length === 0) return;
  const editor = new ModuleEditor(module, inference.family);
  keepWithinDevice(products, editor, inference, warn);
  for (const product of products) addBlocks(product, editor);
  editor.settle();

  const registers = inference.merge ? new RegisterAbsorber(editor, dsp) : undefined;
  registers?.absorbOutputs('product');
  if (dsp.hasAdder) absorbAdders(editor);
  registers?.absorbOutputs('result');
  registers?.absorbInputs();
  for (const block of editor.blocks) addPrimitive(block, editor, dsp);
}

/** The blocks that the design does not place by hand go to the partial products that would take the most logic. */
function keepWithinDevice(products: Product[], { cells }: ModuleEditor, inference: Inference, warn: Warn): void {
  if (inference.device === undefined) return;
  const { name, family, dspBlocks } = deviceNamed(inference.device);
  const candidates = products.flatMap(({ parts, width }) =>
    parts.flatMap((part) => {
      const count = part.multiplier && blocksTaken([part.multiplier], family, 'dspBlocks');
      return count ? [{ part, count, worth: sizeAsLogic(part, width) / count }] : [];
    }),
  );
  const placed = blocksTaken(Object.values(cells), family, 'dspBlocks');
  let left = dspBlocks - placed;
  for (const { part, count } of candidates.sort((a, b) => b.worth - a.worth)) {
    if (count <= left) left -= count;
    else part.multiplier = undefined;
  }
  if (candidates.every(({ part }) => part.multiplier)) return;
  const wanted = counted(Math.ceil(candidates.reduce((sum, { count }) => sum + count, placed)), 'DSP block');
  const outcome = dspBlocks > placed ? 'the smallest are' : 'they are';
  warn(`the multipliers would take ${wanted} and the ${name} has ${dspBlocks || 'none'}, so ${outcome} made of logic`);
}

function addBlocks({ name, parts }: Product, editor: ModuleEditor): void {
  const { attributes } = editor.cells[name];
  const product = sumOf(editor.cells[name]) as Sum;
  const terms: Term[] = [];
  const blocks: BlockSum[] = [];
  parts.forEach(({ a, b, shift, multiplier }, index) => {
    const weight = 1n << BigInt(shift);
    if (!multiplier) return void terms.push({ weight, factors: [a, b] });
    const output = editor.newNets(multiplier.outputWidth);
    const result = { bits: output.slice(0, a.bits.length + b.bits.length), signed: a.signed || b.signed };
    editor.blocks.push({ name: `${name}.${index}`, attributes, multiplier, a, b, registers: {}, output, result });
    terms.push({ weight, factors: [result] });
    blocks.push({ terms: [{ weight: 1n, factors: [a, b] }], result });
  });
  proveTotal(name, product.terms, terms, blocks, product.output.length);
  editor.putSum(name, terms);
}

function addPrimitive(block: PendingBlock, editor: ModuleEditor, dsp: Dsp): void {
  const { parameters, inputs, outputs } = dsp.primitive(block, editor);
  const directions = (pins: object, direction: string): string[][] => Object.keys(pins).map((pin) => [pin, direction]);
  editor.cells[block.name] = {
    type: block.multiplier.type,
    parameters,
    attributes: block.attributes,
    port_directions: Object.fromEntries([...directions(inputs, 'input'), ...directions(outputs, 'output')]),
    connections: { ...inputs, ...outputs },
  };
}
