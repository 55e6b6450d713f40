import { defineConfig } from 'vitest/config';

const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

// `npm test` runs the first project. The second needs other programs installed, and is `npm run test:tools`.
export default defineConfig({
  test: {
    // By default one core is left idle, which on two cores doubles the time.
    maxWorkers: '100%',
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/tools/**'], ...limits } },
      { test: { name: 'tools', include: ['test/tools/**/*.test.ts'], ...limits } },
    ],
  },
});
