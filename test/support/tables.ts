import { Aig } from '../../engine/network/aig.ts';
import type { Circuit } from '../../engine/network/circuit.ts';
import { range } from '../../engine/support/arrays.ts';
import { Random } from '../../engine/support/random.ts';

/** A table as a reader builds it, with a cube for each row. It lists a random `share` of the rows; the rest are free. */
export function tableOf(inputs: number, outputs: number, valueAt: (row: number) => number, share = 1): Circuit {
  const aig = new Aig(inputs);
  const random = new Random(1);
  const rows = range(2 ** inputs)
    .filter(() => random.chance(share))
    .map((row) => ({
      cube: aig.andAll(range(inputs).map((input) => aig.input(input) ^ (~(row >> input) & 1))),
      value: valueAt(row),
    }));
  const rowsWith = (output: number, bit: number): number =>
    aig.orAll(rows.filter(({ value }) => ((value >> output) & 1) === bit).map(({ cube }) => cube));
  const values = range(outputs).map((output) => rowsWith(output, 1));
  const cares = values.map((value, output) => aig.or(value, rowsWith(output, 0)));
  const names = (prefix: string, count: number): string[] => range(count).map((index) => prefix + index);
  const ports = { name: 'table', inputs: names('x', inputs), outputs: names('y', outputs), latches: [], controls: [] };
  return { aig, values, cares, ports };
}
