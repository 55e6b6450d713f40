import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect as usualExpect, test } from './support/app.ts';
import { onPath } from './support/machine.ts';

/** Yosys reads the design twice here, which takes long on a busy machine. */
const PATIENCE_MS = 300_000;
const expect = usualExpect.configure({ timeout: PATIENCE_MS });

test('from the example system to its largest module, its worst path, an edit on disk and a bitstream', async ({
  app,
}) => {
  test.setTimeout(3 * PATIENCE_MS);
  const { page } = app;
  page.setDefaultTimeout(PATIENCE_MS);
  const proved = () => expect(page.getByRole('note').filter({ hasText: 'Proved' })).toBeVisible();

  await test.step('map', async () => {
    await app.find('button', /^Small computer/, app.find('list', 'Examples')).click();
    await app.click('Map this circuit…');
    await expect(app.find('combobox', 'Fabric')).toHaveValue('ice40');
    await app.find('radio', 'Quick').check({ force: true });
    await app.click('Map');
    await proved();
    await expect(app.find('list', 'Cell counts')).toContainText('SB_RAM40_4K');
  });

  await test.step('the largest module', async () => {
    await app.tab('Area');
    // After the heading come the top and `system`, and then the instances of that, the largest first.
    const largest = app.find('table', 'Modules').getByRole('row').nth(3);
    await expect(largest).toContainText('processor');
    await largest.dblclick();
    await app.drawn('Netlist drawing');
    await expect(app.find('region', 'Origin')).toContainText('processor.v');
  });

  await test.step('the worst path, and its source line', async () => {
    await app.tab('Timing');
    await expect(app.find('figure', 'Endpoints by slack')).toBeVisible();
    const hop = app
      .find('list', 'Hops')
      .getByRole('button')
      .filter({ hasText: /\.v:\d+/ })
      .last();
    const [, file, line] = /(\w+\.v):(\d+)/.exec(await hop.innerText());
    await hop.click();
    await app.drawn('Netlist drawing');
    const text = readFileSync(join(app.projects, 'Small computer sources', file), 'utf8').split('\n')[line - 1];
    await expect(app.find('list', 'Source lines').locator('[aria-current=true]')).toContainText(text.trim());
  });

  await test.step('edit on disk, map again, and read the difference', async () => {
    const path = join(app.projects, 'Small computer sources', 'system.v');
    const [before, after] = [
      'reg [4:0] warm_up = 0;\n  wire reset = !warm_up[4];',
      'reg [8:0] warm_up = 0;\n  wire reset = !warm_up[8];',
    ];
    expect(readFileSync(path, 'utf8')).toContain(before);
    writeFileSync(path, readFileSync(path, 'utf8').replace(before, after));
    await app.click('Reload and map');
    await expect(app.runs.filter({ hasText: /\d LUTs/ })).toHaveCount(2);
    await expect(app.runs.first()).toContainText('Revision 1');
    await app.tab('Compare');
    await app.find('radio', 'Differences').check({ force: true });
    await expect(app.find('table', 'By module').getByRole('row').nth(1)).toContainText('+4 (');
    await expect(app.find('table', 'By path')).toContainText('ns');
    expect(`${(await app.saved('.html', () => app.click('Report'))).bytes}`).toContain('different sources');
    await app.click('Show the edit');
    await expect(app.find('list', 'Changed lines')).toContainText('reg [8:0] warm_up');
    await app.click('Close');
  });

  await test.step('build', async () => {
    await app.tab('Build');
    await expect(app.find('textbox', 'Pin constraints')).toHaveValue(/set_io oscillator/);
    await app.click('Build');
    // CI has the tools. A machine without them must be told what to install.
    if (!process.env.CI && !onPath('nextpnr-ice40'))
      return expect(page.getByRole('alert')).toContainText('Install nextpnr');
    const { bytes } = await app.saved('.bin', () => app.click('Save bitstream'));
    expect(bytes.includes(Buffer.from('7eaa997e', 'hex'))).toBe(true);
    await expect(app.find('tabpanel', 'Build')).toContainText(/of 7,680[^]*MHz/);
  });
});
