import { FALSE, TRUE } from '../../network/aig.ts';
import type { Circuit } from '../../network/circuit.ts';
import { range } from '../../support/arrays.ts';
import type { ReadContext, SourceFile } from '../format.ts';
import { countUncovered, refuseContradictions } from './overlap.ts';
import { parseTable } from './parse-table.ts';
import { CubeBuilder, FREE, ONE, rowPorts, type Rows, ZERO } from './rows.ts';

/** Larger counts of rows are not spelled out. */
const MOST_COUNTED_INPUTS = 48;

/** Where rows overlap, a 0 or a 1 beats an X, so a catch-all row of X frees only what the others leave. */
export async function readTable(files: readonly SourceFile[], context: ReadContext): Promise<Circuit> {
  const rows = await parseTable(files, context);
  const { unlisted } = context.options;
  refuseContradictions(rows);
  const missing = unlistedRows(rows);
  if (missing !== undefined) {
    const meaning = unlisted === 'zero' ? '0' : "don't cares";
    context.warn(`${missing} not listed: read as ${meaning}${unlisted ? '' : ' (--unlisted zero reads them as 0)'}`);
  }
  const builder = new CubeBuilder(rows);
  const { aig } = builder;
  const values = rows.outputs.map((_, output) => builder.cover(output, ONE));
  const cares = values.map((value, output) => {
    const isComplete = missing === undefined || unlisted === 'zero';
    const free = isComplete ? builder.cover(output, FREE) : undefined;
    if (free === FALSE) return TRUE;
    const bound = aig.or(value, builder.cover(output, ZERO));
    return free === undefined ? bound : aig.or(bound, free ^ 1);
  });
  return { aig, values, cares, ports: rowPorts(rows) };
}

/** The rows that a table leaves out, as the subject of a sentence. Undefined where there are none. */
function unlistedRows(rows: Rows): string | undefined {
  const inputCount = rows.inputs.length;
  const count = countUncovered(rows, range(rows.count));
  if (count === 0n) return undefined;
  if (count === undefined) return `an uncounted number of the 2^${inputCount} rows are`;
  if (inputCount <= MOST_COUNTED_INPUTS)
    return `${count} of the ${2 ** inputCount} rows ${count === 1n ? 'is' : 'are'}`;
  const listed = (1n << BigInt(inputCount)) - count;
  return `${listed < 2 ** MOST_COUNTED_INPUTS ? `all but ${listed}` : 'some'} of the 2^${inputCount} rows are`;
}
