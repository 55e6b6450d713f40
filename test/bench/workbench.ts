// How long each view of a project's last run takes to open in Chromium, and how long a keystroke in Find takes.
// Usage: node test/bench/workbench.ts PROJECT
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startBrowserHost } from '../e2e/support/browser-host.ts';

const VIEWS = {
  Netlist: '[role=application][aria-busy=false]',
  Area: 'figure button',
  Timing: '[aria-label=Hops]',
  Build: 'form',
  Compare: 'table',
  Map: '[aria-label="Made with"]',
  Circuit: '[aria-label="Source lines"] li',
  Export: '.tiles',
};

const folder = mkdtempSync(join(tmpdir(), 'caremap-'));
copyFileSync(process.argv[2], join(folder, 'measured.caremap'));
const ignore = () => undefined;
const env = { ...process.env, CAREMAP_HOME: join(folder, 'home') };
const { page, quit } = await startBrowserHost({
  env,
  projects: folder,
  downloads: folder,
  onEvent: ignore,
  onPage: ignore,
});

/** Clicks a control, and times in the page the frames until the view has what `ready` selects. */
async function opening(name, role, ready) {
  const milliseconds = await page.getByRole(role, { name, exact: true }).evaluate(async (control, selector) => {
    const start = performance.now();
    control.click();
    do await new Promise(requestAnimationFrame);
    while (!document.querySelector(`[role=tabpanel] ${selector}`));
    return performance.now() - start;
  }, ready);
  console.log(`${name.padEnd(12)} ${(milliseconds / 1000).toFixed(2)} s`);
}

try {
  page.setDefaultTimeout(120_000);
  await page.getByRole('button', { name: /^measured/ }).click();
  await page.getByRole('list', { name: 'Source lines' }).waitFor();
  console.log(await page.getByRole('list', { name: 'Runs' }).getByRole('listitem').last().innerText());
  for (const [view, ready] of Object.entries(VIEWS)) await opening(view, 'tab', ready);
  await page.getByRole('tab', { name: 'Netlist' }).click();
  await page.locator(VIEWS.Netlist).waitFor();
  const slowest = await page.getByRole('combobox', { name: 'Find a node' }).evaluate(async (field) => {
    let most = 0;
    for (const text of ['e', 'n', 'n1', 'n12', 'c', 'cpu', '[', '[3]']) {
      const start = performance.now();
      Object.assign(field, { value: text }).dispatchEvent(new Event('input', { bubbles: true }));
      await new Promise(requestAnimationFrame);
      most = Math.max(most, performance.now() - start);
    }
    return most;
  });
  console.log(`keystroke    ${slowest.toFixed(0)} ms at most`);
} finally {
  await quit();
  rmSync(folder, { recursive: true, force: true });
}
