// How long each view of a project's first run takes to open in Chromium, and how long a keystroke in Find takes.
// Usage: node test/bench/workbench.ts PROJECT
// Differences and Side by side are timed too if the project has two runs, and Chip if its first run has been built.
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startBrowserHost } from '../e2e/support/browser-host.ts';

const VIEWS = {
  Netlist: '[role=application][aria-busy=false]',
  Changes: '[aria-label="Source lines"] li',
  Waveforms: '[aria-label=Waveforms] svg path',
  Area: 'figure button',
  Timing: '[aria-label=Hops]',
  Build: 'form',
  Compare: 'table',
  Map: '[aria-label="Made with"]',
  Circuit: '[aria-label="Source lines"] li',
  Export: '.tiles',
};

/** What a control inside a view opens. The last leaves Netlist open. */
const PARTS = [
  ['Changes', 'State machines', 'radio', ':is([aria-label^="State graph"], .empty)'],
  ['Compare', 'Differences', 'radio', '[aria-label="By output"] tbody'],
  ['Compare', 'Side by side', 'radio', '[aria-label="Right netlist"][aria-busy=false]'],
  ['Netlist', 'Values', 'button', '[aria-label="Output values"] li'],
];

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
  console.log(`${name.padEnd(15)} ${(milliseconds / 1000).toFixed(2)} s`);
}

try {
  page.setDefaultTimeout(120_000);
  await page.getByRole('button', { name: /^measured/ }).click();
  await page.getByRole('list', { name: 'Source lines' }).waitFor();
  const runs = page.getByRole('list', { name: 'Runs' }).getByRole('listitem');
  await runs.first().getByRole('button').first().click();
  await page.getByRole('tab', { name: 'Circuit' }).click();
  console.log(await runs.first().innerText());
  for (const [view, ready] of Object.entries(VIEWS)) await opening(view, 'tab', ready);
  await page.getByRole('tab', { name: 'Build' }).click();
  await page.locator(`[role=tabpanel] ${VIEWS.Build}`).first().waitFor();
  if ((await page.getByRole('button', { name: 'Chip' }).count()) > 0)
    await opening('Chip', 'tab', '[aria-label=Floorplan] path');
  for (const [view, part, role, ready] of PARTS) {
    await page.getByRole('tab', { name: view }).click();
    await page.locator(`[role=tabpanel] ${VIEWS[view]}`).first().waitFor();
    if (view !== 'Compare' || (await runs.count()) > 1) await opening(part, role, ready);
    if (view === 'Compare') await page.getByRole('radio', { name: 'All runs' }).click();
  }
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
  console.log(`keystroke       ${slowest.toFixed(0)} ms at most`);
} finally {
  await quit();
  rmSync(folder, { recursive: true, force: true });
}
