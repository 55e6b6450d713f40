import { FALSE, type Literal, TRUE } from '../../network/aig.ts';
import type { Circuit } from '../../network/circuit.ts';
import type { ReadContext, SourceFile, Warn } from '../format.ts';
import { quoted } from '../../support/text.ts';
import { countUncovered, refuseContradictions } from './overlap.ts';
import { parsePla, type PlaRows } from './parse-pla.ts';
import { CubeBuilder, FREE, ONE, rowPorts, rowsMarked, ZERO } from './rows.ts';

export function readPla(files: readonly SourceFile[], context: ReadContext): Circuit {
  const rows = parsePla(files, context);
  const { type } = rows;
  if (type === 'fr') refuseContradictions(rows);
  if (type === 'fdr') checkThreeSets(rows, context.warn);
  const builder = new CubeBuilder(rows);
  const { aig } = builder;
  const values = rows.outputs.map((_, output) => {
    if (type === 'esop') return parity(builder, rowsMarked(rows, output, ONE));
    return type.includes('f') ? builder.cover(output, ONE) : builder.cover(output, ZERO) ^ 1;
  });
  const cares = values.map((value, output) => {
    const listed = type === 'fr' || type === 'fdr' ? aig.or(value, builder.cover(output, ZERO)) : TRUE;
    return type.includes('d') ? aig.and(listed, builder.cover(output, FREE) ^ 1) : listed;
  });
  return { aig, values, cares, ports: rowPorts(rows) };
}

function parity(builder: CubeBuilder, terms: readonly number[], from = 0, to: number = terms.length): Literal {
  if (to - from <= 1) return to > from ? builder.cube(terms[from]) : FALSE;
  const middle = (from + to) >> 1;
  return builder.aig.xor(parity(builder, terms, from, middle), parity(builder, terms, middle, to));
}

/** `.type fdr` should put every minterm in a set, and in both the on-set and the off-set only if it is free too. */
function checkThreeSets(rows: PlaRows, warn: Warn): void {
  refuseContradictions(rows, (output, shared) => countUncovered(rows, rowsMarked(rows, output, FREE), shared) === 0n);
  for (const [output, name] of rows.outputs.entries()) {
    const unlisted = countUncovered(
      rows,
      [ZERO, ONE, FREE].flatMap((mark) => rowsMarked(rows, output, mark)),
    );
    if (unlisted === 0n) continue;
    const which =
      unlisted === undefined ? 'any minterms that it leaves out' : `those of ${quoted(name)} that it leaves out`;
    return warn(`.type fdr should list every minterm; ${which} were read as don't cares`);
  }
}
