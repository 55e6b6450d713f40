import { addBits } from './adders.ts';
import { Aig, type Literal } from './aig.ts';
import type { CutLogic, Specification } from './circuit.ts';

/** The operands of a cut cell, and the values that it gives. */
export const CUT_PINS = {
  adder: { operands: 3, results: 2 },
  wire: { operands: 1, results: 1 },
  operand: { operands: 1, results: 1 },
} as const;

/** Copies a graph into another on demand, so that some of its inputs can be given values that depend on its gates. */
export class GraphCopy {
  private readonly source: Aig;
  private readonly target: Aig;
  private readonly images: Int32Array;

  constructor(source: Aig, target: Aig) {
    this.source = source;
    this.target = target;
    this.images = new Int32Array(source.nodeCount).fill(-1, 1);
  }

  setInput(index: number, literal: Literal): void {
    this.images[index + 1] = literal;
  }

  /** Puts a literal in the place of a gate. */
  replace(original: Literal, literal: Literal): void {
    this.images[original >> 1] = literal ^ (original & 1);
  }

  /** The copy of a literal. The inputs that it depends on must have been set. */
  of(literal: Literal): Literal {
    const { source, images } = this;
    const stack = [literal >> 1];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const [left, right] = [source.fanin0[node], source.fanin1[node]];
      if (images[node] >= 0) stack.pop();
      else if (!source.isAnd(node)) throw new Error('a cut cell reads a later one');
      else if (images[left >> 1] < 0) stack.push(left >> 1);
      else if (images[right >> 1] < 0) stack.push(right >> 1);
      else images[node] = this.target.and(images[left >> 1] ^ (left & 1), images[right >> 1] ^ (right & 1));
    }
    return images[literal >> 1] ^ (literal & 1);
  }

  /** The copy of a literal if it has been made, else -1. */
  known(literal: Literal): Literal {
    const image = this.images[literal >> 1];
    return image < 0 ? -1 : image ^ (literal & 1);
  }
}

/** How many of the inputs and outputs of cut logic are the circuit's own. */
export function ownCounts({ aig, values, cells }: CutLogic): { inputs: number; outputs: number } {
  const total = (side: 'operands' | 'results'): number => cells.reduce((sum, kind) => sum + CUT_PINS[kind][side], 0);
  return { inputs: aig.inputCount - total('results'), outputs: values.length - total('operands') };
}

/** The same logic with plain gates in place of its cut cells. `copy` tells what became of each node. */
export function joinCuts(logic: CutLogic): Specification & { copy: GraphCopy } {
  const own = ownCounts(logic);
  const aig = new Aig(own.inputs, logic.aig.andCount);
  const copy = new GraphCopy(logic.aig, aig);
  let [input, output] = [0, own.outputs];
  for (; input < own.inputs; input++) copy.setInput(input, aig.input(input));
  for (const kind of logic.cells) {
    const operands = logic.values.slice(output, (output += CUT_PINS[kind].operands)).map((value) => copy.of(value));
    for (const result of kind !== 'adder' ? operands : addBits(aig, operands[0], operands[1], operands[2])) {
      copy.setInput(input++, result);
    }
  }
  const copied = (literals: Literal[]): Literal[] => literals.slice(0, own.outputs).map((literal) => copy.of(literal));
  return { aig, values: copied(logic.values), cares: copied(logic.cares), copy };
}
