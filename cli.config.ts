import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { defineConfig } from 'vite';
import { notices } from './scripts/notices.ts';

const workers = readdirSync(new URL('cli', import.meta.url)).filter((file) => file.endsWith('-worker.ts'));

// Every file costs time to find and load, so modules that are needed together share one, with all that they import.
const groups = Object.entries({
  errors: /engine[\\/]support[\\/]errors\.ts/,
  reading: /engine[\\/](formats[\\/](read|lines)|support[\\/](budget|random|heap)|network[\\/]simulate)\.ts/,
  mapping: /engine[\\/](flow[\\/]map-circuit|formats[\\/]write)\.ts/,
}).map(([name, test]) => ({ name, test }));

// The command line is CommonJS, split at its dynamic imports: Node starts that faster than ES modules.
export default defineConfig({
  logLevel: 'warn',
  plugins: [notices().write],
  // The tables of Asian encodings are large and seldom used. As one string, they cost nothing until then.
  json: { stringify: true, namedExports: false },
  // One bundled file loads faster than a package's many small ones.
  ssr: { noExternal: ['@exodus/bytes', 'commander', 'zod', 'cli-progress', 'csv-parse'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'out/cli',
    rolldownOptions: {
      input: Object.fromEntries(['main.ts', ...workers].map((file) => [basename(file, '.ts'), `cli/${file}`])),
      output: {
        format: 'cjs',
        entryFileNames: '[name].cjs',
        chunkFileNames: '[name]-[hash].cjs',
        comments: false,
        codeSplitting: { groups },
      },
    },
  },
});
