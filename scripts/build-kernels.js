// Compiles the search's SIMD kernels into a module of the engine, which reads no files.
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const sources = join(import.meta.dirname, '../engine/search/assembly');
const target = join(sources, '../kernels.generated.ts');
const flags = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--importMemory', '--outFile', 'out.wasm'];
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (readdirSync(sources).some((name) => changedAt(join(sources, name)) >= changedAt(target))) {
  const { main } = await import('assemblyscript/asc');
  const { error } = await main([join(sources, 'index.ts'), ...flags], {
    stderr: process.stderr,
    writeFile(_, binary) {
      writeFileSync(target, `export const KERNELS_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`);
    },
  });
  if (error) throw error;
}
