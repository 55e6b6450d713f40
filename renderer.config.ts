import { resolve } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';
import { notices } from './scripts/notices.ts';

const at = (path: string): string => resolve(import.meta.dirname, path);

const { collect, write } = notices();

// The page, which both hosts serve.
export default defineConfig({
  logLevel: 'warn',
  root: at('renderer'),
  base: './',
  plugins: [svelte(), write],
  worker: { format: 'es', plugins: () => [collect] },
  build: {
    target: 'chrome114',
    outDir: at('out/renderer'),
    emptyOutDir: true,
    minify: true,
    // The content security policy allows no inlined font.
    assetsInlineLimit: 0,
    // The page comes from the local disk, so its size costs little.
    chunkSizeWarningLimit: 2000,
    rolldownOptions: { input: at('renderer/index.html'), checks: { bundlerTimings: false } },
  },
});
