import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { defineConfig } from 'vite';

const workers = readdirSync(new URL('cli', import.meta.url)).filter((file) => file.endsWith('-worker.ts'));

// The command line is CommonJS, split at its dynamic imports: Node starts that faster than ES modules.
export default defineConfig({
  logLevel: 'warn',
  // One bundled file loads faster than a package's many small ones.
  ssr: { noExternal: ['commander', 'zod', 'cli-progress', 'csv-parse'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'out/cli',
    rolldownOptions: {
      input: Object.fromEntries(['main.ts', ...workers].map((file) => [basename(file, '.ts'), `cli/${file}`])),
      output: { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' },
    },
  },
});
