import { range } from '../../engine/support/arrays.ts';
import { Random } from '../../engine/support/random.ts';

/** The majority of three, free where all are 0 or all are 1. */
export const MAJORITY_PLA = '.i 3\n.o 1\n.ilb a b c\n.ob y\n.type fr\n011 1\n101 1\n110 1\n001 0\n010 0\n100 0\n';

/** A netlist of `MAJORITY_PLA` with the ports in another order, as another tool might write it. */
export const majorityBlif = (rows = '1- 1\n-1 1') =>
  `.model m\n.inputs c b a\n.outputs y\n.names a b t\n11 1\n.names a b c u\n1-1 1\n-11 1\n.names t u y\n${rows}\n.end\n`;

/** A random table on which a search has plenty to do. */
export function sparsePla({ inputs = 9, outputs = 4, seed = 1 } = {}) {
  const random = new Random(seed);
  const rows = range(2 ** inputs)
    .filter(() => random.chance(0.5))
    .map(
      (row) =>
        `${row.toString(2).padStart(inputs, '0')} ${range(outputs)
          .map(() => random.below(2))
          .join('')}`,
    );
  return `.i ${inputs}\n.o ${outputs}\n.type fr\n${rows.join('\n')}\n`;
}

/** Examples of `(a AND b) OR c` among eight inputs. */
export function examplesCsv(count = 200) {
  const random = new Random(1);
  const rows = range(count).map(() => {
    const bits = range(8).map(() => random.below(2));
    return `${bits.join()},,${(bits[0] & bits[1]) | bits[2]}`;
  });
  return `a,b,c,d,e,f,g,h,,y\n${rows.join('\n')}\n`;
}
