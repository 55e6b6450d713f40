// Holds the netlists of many random designs to Icarus Verilog, as test/tools/random-designs.test.ts does for a few.
//   npx node test/bench/random-designs.ts 1-2000 4711 [--keep FOLDER] [--shrink] [--effort normal]
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { checkDesign, shrink } from '../support/random-designs/check.ts';
import { randomDesign } from '../support/random-designs/design.ts';
import { seedsIn } from '../support/random-text.ts';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { keep: { type: 'string' }, shrink: { type: 'boolean' }, effort: { type: 'string', default: 'quick' } },
});
const seeds = positionals.flatMap(seedsIn);
const root = flags.keep ?? mkdtempSync(join(tmpdir(), 'caremap-'));
const failed = [];
const fired = new Map();
let bits = 0;
for (const [done, seed] of seeds.entries()) {
  const folder = join(root, `${seed}`);
  mkdirSync(folder, { recursive: true });
  const design = randomDesign(seed, flags.effort);
  const kinds = new Set();
  let result = await checkDesign(design, folder, undefined, kinds);
  for (const kind of kinds) fired.set(kind, (fired.get(kind) ?? 0) + 1);
  bits += result.compared;
  if (result.fault && flags.shrink) result = await checkDesign(await shrink(design, folder), folder);
  if (result.fault) {
    failed.push(seed);
    console.log(`seed ${seed}, ${design.name} on ${design.fabric} for ${design.options.objective}: ${result.fault}`);
  } else rmSync(folder, { recursive: true });
  if ((done + 1) % 100 === 0) console.log(`${done + 1} seeds done, ${failed.length} failed`);
}
console.log(`${seeds.length - failed.length} of ${seeds.length} seeds are right, in ${bits} compared bits.`);
console.log(`The seeds with each kind of change: ${[...fired].map((entry) => entry.join(' ')).join(', ')}.`);
if (failed.length > 0) console.log(`The files of the others are in ${root}: ${failed.join(' ')}`);
else if (!flags.keep) rmSync(root, { recursive: true });
process.exitCode = Number(failed.length > 0 || seeds.length === 0);
