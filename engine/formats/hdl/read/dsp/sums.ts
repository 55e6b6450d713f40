import { range } from '../../../../support/arrays.ts';
import { type Operand, resized } from '../../../../targets/dsp.ts';
import { bitsOf, isSet, type JsonBit, type JsonCell } from '../../yosys-json.ts';
import type { ModuleEditor } from './module-editor.ts';
import { known, signedWidth } from './operands.ts';

export interface Addend extends Operand {
  negated?: boolean;
}

/** A sum of numbers and of products, at the width of its output. */
export interface Sum {
  addends: Addend[];
  products: { a: Operand; b: Operand; negated?: boolean }[];
  output: JsonBit[];
}

const WIDTH_BITS = 16;

export function operandOn({ connections, parameters = {} }: JsonCell, pin: string): Operand {
  return { bits: connections[pin].map(known), signed: isSet(parameters.A_SIGNED) && isSet(parameters.B_SIGNED) };
}

/** Undefined for a cell that is no sum, or of which more than the sum is read. */
export function sumOf(cell: JsonCell, editor: ModuleEditor): Sum | undefined {
  const { type, connections, parameters = {} } = cell;
  if (type === '$alu') {
    const [[inverts], [carryIn]] = [connections.BI, connections.CI];
    const isPlain = inverts === carryIn && (inverts === '0' || inverts === '1');
    if (!isPlain || [...connections.CO, ...connections.X].some((net) => editor.readersOf(net).length > 0)) return;
    const addends = [operandOn(cell, 'A'), { ...operandOn(cell, 'B'), negated: inverts === '1' }];
    return { addends, products: [], output: connections.Y };
  }
  if (type !== '$macc_v2') return undefined;
  const valueOf = (bits: string[]): number => parseInt(bits.toReversed().join(''), 2);
  const flagOf = (name: string, index: number): boolean => bitsOf(parameters[name])[index] === '1';
  const operandsOn = (pin: string, count: string): Operand[] => {
    const [widths, rest] = [bitsOf(parameters[`${pin}_WIDTHS`]), connections[pin].map(known)];
    return range(valueOf(bitsOf(parameters[count]))).map((index) => ({
      bits: rest.splice(0, valueOf(widths.splice(0, WIDTH_BITS))),
      signed: flagOf(`${pin}_SIGNED`, index),
    }));
  };
  const right = operandsOn('B', 'NPRODUCTS');
  return {
    addends: operandsOn('C', 'NADDENDS').map((addend, at) => ({ ...addend, negated: flagOf('ADDEND_NEGATED', at) })),
    products: operandsOn('A', 'NPRODUCTS').map((a, at) => ({
      a,
      b: right[at],
      negated: flagOf('PRODUCT_NEGATED', at),
    })),
    output: connections.Y,
  };
}

/** Puts a sum in the place of a cell. A single number needs no cell. */
export function putSum(name: string, { addends, products, output }: Sum, editor: ModuleEditor): void {
  if (products.length === 0 && addends.length === 1 && !addends[0].negated) {
    editor.replace(output, resized(addends[0], output.length));
    Reflect.deleteProperty(editor.cells, name);
    return;
  }
  // The cell wants both factors signed, or neither.
  const factors = products.map(({ a, b }) =>
    [a, b].map((one) => (a.signed === b.signed ? one : { bits: resized(one, signedWidth(one)), signed: true })),
  );
  const packed = (values: readonly (number | boolean | undefined)[], width = 1): string =>
    values.reduce<string>(
      (digits, value) =>
        Number(value ?? 0)
          .toString(2)
          .padStart(width, '0') + digits,
      '',
    );
  const cell: Required<Pick<JsonCell, 'parameters' | 'connections'>> = {
    parameters: {
      NPRODUCTS: products.length,
      NADDENDS: addends.length,
      PRODUCT_NEGATED: packed(products.map(({ negated }) => negated)),
      ADDEND_NEGATED: packed(addends.map(({ negated }) => negated)),
    },
    connections: { Y: output },
  };
  const pins = { A: factors.map(([a]) => a), B: factors.map(([, b]) => b), C: addends };
  for (const [pin, operands] of Object.entries(pins)) {
    const widths = operands.map(({ bits }) => bits.length);
    cell.parameters[`${pin}_WIDTHS`] = packed(widths, WIDTH_BITS);
    cell.parameters[`${pin}_SIGNED`] = packed(operands.map(({ signed }) => signed));
    cell.connections[pin] = operands.flatMap(({ bits }) => bits);
  }
  editor.cells[name] = { ...editor.cells[name], ...cell, type: '$macc_v2', port_directions: { Y: 'output' } };
}
