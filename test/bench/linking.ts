// The processor time that it takes to find a design in a large folder, to find it again, and to read a large paste.
// Usage: npx node test/bench/linking.ts
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range } from '../../engine/support/arrays.ts';
import { readPaste } from '../../workbench/jobs/tables.ts';
import { findDesign } from '../../workbench/links/find-design.ts';
import { linkTo } from '../../workbench/links/link-record.ts';
import { writeTree } from '../support/tree.ts';

async function timed(name, work) {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  console.log(`${name}: ${((user + system) / 1e6).toFixed(2)} s`);
  return result;
}

const body = range(60).map(
  (k) => `  reg [7:0] r${k}; always @(posedge clk) if (a[${k % 8}]) r${k} <= r${k} + 8'd${k}; // step ${k}\n`,
);

for (const [count, used] of [
  [50, 50],
  [5000, 500],
]) {
  const modules = range(count).map((at) => {
    const instances = [1, 2, 3]
      .map((k) => 3 * at + k)
      .filter((inner) => inner < used)
      .map((inner) => `  m${inner} u${inner}(clk, a, );\n`);
    const head = `\`include "defs.vh"\nmodule m${at}(input clk, input [\`W-1:0] a, output y);\n`;
    return [`rtl/d${at % 100}/m${at}.v`, [head, ...body, ...instances, 'endmodule\n'].join('')];
  });
  const folder = writeTree(mkdtempSync(join(tmpdir(), 'caremap-')), {
    ...Object.fromEntries(modules),
    'include/defs.vh': '`define W 8\n',
  });
  const link = linkTo([folder], [], folder);
  const design = await timed(`finding ${used} modules among ${count} files`, () =>
    findDesign(link, { source: { files: [], settings: {} } }),
  );
  appendFileSync(join(folder, 'rtl/d7/m7.v'), '// changed\n');
  await timed('  again after an edit', () => findDesign(link, { source: design, lastRead: design.lastRead }));
  rmSync(folder, { recursive: true });
}

const into = { inputs: range(12).map((at) => `i${at}`), outputs: range(64).map((at) => `o${at}`) };
const rows = range(4096).map((row) => [
  ...row.toString(2).padStart(12, '0'),
  '',
  ...range(64).map((at) => '01X'[(Math.imul(64 * row + at, 2654435761) >>> 9) % 3]),
]);
const text = [[...into.inputs, '', ...into.outputs], ...rows].map((cells) => cells.join('\t')).join('\n');
await timed('a paste of 4,096 rows of 76 columns', () => readPaste({ text, into, settings: {} }));
