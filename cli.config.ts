import { defineConfig } from 'vite';

// The command line is CommonJS, split at its dynamic imports: Node starts that faster than ES modules.
export default defineConfig({
  logLevel: 'warn',
  ssr: { noExternal: ['commander'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'out/cli',
    rolldownOptions: {
      input: { main: 'cli/main.ts' },
      output: { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' },
    },
  },
});
