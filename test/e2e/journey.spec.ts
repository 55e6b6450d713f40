import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { MAJORITY_PLA, majorityBlif, sparsePla } from '../support/sources.ts';
import { expect, test } from './support/app.ts';
import { ROOT } from './support/machine.ts';

const caremap = (...words) =>
  spawnSync(process.execPath, [join(ROOT, 'bin/caremap.cjs'), ...words], { encoding: 'utf8' });

async function mapQuickly(app, fabric) {
  await app.tab('Map');
  await app.find('combobox', 'Fabric').selectOption(fabric);
  await app.find('radio', 'Quick').check({ force: true });
  await app.click('Map');
  await expect(app.page.getByRole('region', { name: fabric }).getByRole('note')).toContainText('Proved');
}

/** Starts a search that would take ten minutes, and waits for its first result. */
async function startLongRun(app) {
  await app.tab('Map');
  const time = app.find('spinbutton', 'Search time in seconds');
  if (!(await time.isVisible())) await app.page.getByText('More options').click();
  await time.fill('600');
  await app.click('Map');
  await expect(app.find('figure', 'LUTs of the best result over time')).toBeVisible();
  await expect(app.find('progressbar', 'Progress')).toBeVisible();
}

test('import, map, stop, inspect, compare, export, restart, and find it all again', async ({ app }) => {
  const source = sparsePla({ inputs: 6, outputs: 2 });

  await test.step('import', async () => {
    await app.importFirstCircuit('sparse.pla', source);
    await expect(app.find('list', 'Source lines')).toContainText('.type fr');
    await expect(app.find('list', 'Ports')).toContainText('%');
  });

  await test.step("map, and again without don't cares", async () => {
    await mapQuickly(app, 'ice40');
    await expect(app.find('region', 'Stages')).toBeVisible();
    await app.click("Repeat without don't cares");
    await expect(app.runs.filter({ hasText: "no don't cares" })).toContainText(/\d+ LUTs/);
  });

  await test.step('stop a run', async () => {
    await startLongRun(app);
    await app.click('Stop');
    await expect(app.page.getByRole('note').filter({ hasText: 'stopped early' })).toContainText('Proved');
  });

  await test.step('inspect', async () => {
    await app.tab('Netlist');
    await app.drawn('Netlist drawing');
    await app.find('list', 'Outputs').getByRole('button').first().click();
    const inspector = app.find('complementary', 'Inspector');
    if (!(await inspector.getByText('SB_LUT4').isVisible()))
      await app.find('list', 'Pins').getByRole('button').first().click();
    await expect(inspector).toContainText(/16'h[0-9A-F]{4}/i);
    await expect(app.find('table', 'Truth table')).toBeVisible();
    await app.click('Fan-in');
    await app.drawn('Netlist drawing');
    const svg = await app.saved('.svg', () => app.menu('Save picture', 'Save as SVG'));
    expect(`${svg.bytes}`).toContain('<svg');
    const png = await app.saved('.png', () => app.menu('Save picture', 'Save as PNG'));
    expect(png.bytes.toString('latin1', 1, 4)).toBe('PNG');
  });

  await test.step('name a run', async () => {
    await app.menu(/^Actions for .*600 s/, 'Name and notes…');
    await app.find('textbox', 'Name').fill('=keeper <b>');
    await app.find('textbox', 'Notes').fill('meets timing');
    await app.click('Save');
    await expect(app.runs.filter({ hasText: '=keeper <b>' })).toBeVisible();
  });

  await test.step('compare', async () => {
    await app.tab('Compare');
    await expect(app.find('figure', 'Cells against depth')).toBeVisible();
    await app.find('radio', 'Use =keeper <b> as the baseline').check();
    const rows = parse((await app.saved('.csv', () => app.click('Export CSV'))).bytes, { bom: true, columns: true });
    const keeper = rows.find(({ name }) => name === "'=keeper <b>");
    expect(keeper).toMatchObject({ notes: 'meets timing', stopped: 'true', proof: 'proved' });
    expect(rows.map((row) => Number(row.cells_difference))).toEqual(rows.map(({ cells }) => cells - keeper.cells));
    expect(rows).toHaveLength(3);
  });

  await test.step('export', async () => {
    await app.tab('Export');
    await expect(app.page.getByRole('note')).toContainText('Proved');
    const { path } = await app.saved('.blif', () => app.click(/^Export netlist as blif/i));
    expect(caremap('verify', app.write('sparse.pla', source), path).status).toBe(0);
    const verilog = await app.saved('.v', () => app.click(/^Export netlist as verilog/i));
    expect(`${verilog.bytes}`).toContain('SB_LUT4');
  });

  await test.step('restart', async () => {
    await app.menu('Theme', 'Dark');
    const background = () => app.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    await expect.poll(background).toMatch(/^rgb\(\d\d?, \d\d?, \d\d?\)$/);
    const [dark, runs] = [await background(), await app.runs.allInnerTexts()];
    await app.restart('quit');
    await expect(app.find('tabpanel', 'Export')).toBeVisible();
    expect([await background(), await app.runs.allInnerTexts()]).toEqual([dark, runs]);
    await expect(app.find('list', 'Runs').locator('[aria-current=true]')).toContainText('=keeper <b>');
  });
});

test('a killed worker fails its own run, and a killed app loses no finished one', async ({ app }) => {
  await app.importFirstCircuit('sparse.pla', sparsePla({ inputs: 6, outputs: 2 }));
  await mapQuickly(app, 'lut4');
  await startLongRun(app);
  process.kill(app.lastProgress.pid, 'SIGKILL');
  await expect(app.page.getByRole('alert')).toContainText('killed');
  await startLongRun(app);
  await app.restart('kill');
  for (const standing of [/\d+ LUTs/, 'Failed', 'Interrupted'])
    await expect(app.runs.filter({ hasText: standing })).toHaveCount(1);
  await app.host.quit();
  const { runs } = JSON.parse(
    caremap('project', 'list', join(app.projects, readdirSync(app.projects)[0]), '--json').stdout,
  );
  expect(runs.map(({ status }) => status)).toEqual(['done', 'failed', 'interrupted']);
  await app.start();
});

test("a bad file is marked at its line and mended, and another tool's netlist is proved and compared", async ({
  app,
}) => {
  await app.importFirstCircuit('majority.pla', MAJORITY_PLA.replace('101 1', '1z1 1'));
  await expect(app.page.getByRole('alert')).toContainText('This circuit cannot be read');
  await expect(
    app
      .find('list', 'Source lines')
      .getByRole('listitem')
      .filter({ has: app.page.locator('mark') }),
  ).toContainText('1z1 1');
  await app.click('Edit source…');
  await app.find('textbox', 'Source text').fill(MAJORITY_PLA);
  await app.click('Save');
  await expect(app.find('list', 'Ports')).toContainText('25');
  await mapQuickly(app, 'lut3');

  await app.tab('Compare');
  await app.choose(() => app.click('Import netlist…'), 'theirs.blif', majorityBlif());
  await expect(app.find('table', 'Runs').getByRole('row').filter({ hasText: 'theirs' })).toContainText('Proved');
  await app.find('radio', 'Side by side').check({ force: true });
  await app.drawn('Left netlist');
  await app.drawn('Right netlist');
  await app.find('combobox', 'Find a node').fill('y$net');
  await app.page.keyboard.press('Enter');
  await expect(app.page.getByRole('status').filter({ hasText: 'y$net has the same function as y$net' })).toBeVisible();

  await app.menu('Actions for theirs', 'Delete');
  await expect(app.runs).toHaveCount(1);
  await app.click('Undo');
  await expect(app.runs).toHaveCount(2);
});
