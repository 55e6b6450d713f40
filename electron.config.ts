import { defineConfig } from 'electron-vite';
import renderer from './renderer.config.ts';

export default defineConfig({
  main: {
    build: { rolldownOptions: { input: { index: 'electron/main.ts', worker: 'electron/worker.ts' } } },
  },
  preload: {
    // A sandboxed preload script cannot be an ES module.
    build: {
      rolldownOptions: { input: 'electron/preload.ts', output: { format: 'cjs', entryFileNames: '[name].cjs' } },
    },
  },
  renderer,
});
