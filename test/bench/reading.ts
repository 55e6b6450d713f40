// Reads each format at two sizes, ten times apart, and prints how the CPU time grows.
import { readCircuit } from '../../engine/formats/read.ts';
import { writeCircuit } from '../../engine/formats/write.ts';
import { range } from '../../engine/support/arrays.ts';
import { Random } from '../../engine/support/random.ts';
import { randomCircuit } from '../support/circuits.ts';

const SMALL = Number(process.argv[2] ?? 20_000);

/** Random rows of 32 inputs, so that the check for contradictions has all its work to do. */
function rows(count, line) {
  const random = new Random(1);
  const bits = (word) => [...(word >>> 0).toString(2).padStart(32, '0')];
  return range(count)
    .map(() => `${line(bits(random.word()), random.below(2))}\n`)
    .join('');
}

async function fileOf(format, size) {
  const encoded = (text) => new TextEncoder().encode(text);
  if (format === 'pla')
    return encoded(`.i 32\n.o 1\n.type fr\n${rows(size / 4, (bits, y) => `${bits.join('')} ${y}`)}`);
  if (format === 'csv')
    return encoded(`${range(32).map((at) => `x${at}`)},,y\n${rows(size / 4, (bits, y) => `${bits},,${y}`)}`);
  return (
    await writeCircuit(format, randomCircuit(1, { inputs: 64, outputs: size / 10, gates: size / 2, dontCares: false }))
  ).bytes;
}

async function measure(format, size) {
  const bytes = await fileOf(format, size);
  const start = process.cpuUsage();
  await readCircuit([{ name: 'file', bytes }], { format });
  const { user, system } = process.cpuUsage(start);
  return { megabytes: bytes.length / 2 ** 20, seconds: (user + system) / 1e6 };
}

const table = {};
for (const format of ['pla', 'csv', 'blif', 'bench', 'aag', 'aiger']) {
  await measure(format, SMALL);
  const [small, large] = [await measure(format, SMALL), await measure(format, 10 * SMALL)];
  const figures = { ...large, sizeRatio: large.megabytes / small.megabytes, timeRatio: large.seconds / small.seconds };
  table[format] = Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, Number(value.toFixed(2))]));
}
console.table(table);
