import { defineConfig } from 'vite';

// The engine as a library, which is the package's `exports`. tsconfig.engine.json adds its type declarations.
export default defineConfig({
  logLevel: 'warn',
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'out/engine',
    rolldownOptions: { input: { index: 'library/index.ts' }, output: { chunkFileNames: '[name]-[hash].js' } },
  },
});
