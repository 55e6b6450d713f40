import { defineConfig } from '@playwright/test';

// test/e2e/run.ts picks the projects that the machine can run.
export default defineConfig({
  testDir: 'test/e2e',
  timeout: 300_000,
  expect: { timeout: 90_000 },
  // Each test starts the app, and that its own workers.
  workers: 1,
  reporter: 'list',
  projects: [{ name: 'browser', testIgnore: 'desktop.spec.ts' }, { name: 'desktop' }],
});
