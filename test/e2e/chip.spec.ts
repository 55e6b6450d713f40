import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/app.ts';
import { onPath, ROOT } from './support/machine.ts';

const SOURCE = readFileSync(join(ROOT, 'test/tools/closure/packets.v'), 'utf8');
const SUM_LINE = SOURCE.split('\n').findIndex((line) => line.includes('+ data')) + 1;

test('from the tries of a build to its chip, its routed paths and their source', async ({ app }) => {
  const { page } = app;
  const card = page.getByRole('region', { name: /^Build 1 for hx1k/ });
  const [floorplan, hops] = [app.find('figure', 'Floorplan'), app.find('list', 'Hops').getByRole('button')];
  let reached;

  await test.step('map', async () => {
    await app.importFirstCircuit('packets.v', SOURCE);
    await app.tab('Map');
    await app.find('combobox', 'Fabric').selectOption('ice40');
    await app.find('radio', 'Quick').check({ force: true });
    await app.click('Map');
    await expect(app.runs).toContainText(/\d LUTs/);
    await app.tab('Chip');
    await app.click('Build…');
    await app.find('combobox', 'Device').selectOption('hx1k');
    await app.find('spinbutton', 'Tries').fill('3');
    await app.tab('Area');
    await app.tab('Build');
    await expect(app.find('spinbutton', 'Tries')).toHaveValue('3');
    await app.click('Build');
  });
  // CI has the tools. A machine without them must be told what to install.
  if (!process.env.CI && !onPath('nextpnr-ice40'))
    return expect(page.getByRole('alert')).toContainText('Install nextpnr');

  await test.step('the tries', async () => {
    await expect(app.find('figure', 'The clock after each try', card).getByRole('img', { name: /^Try/ })).toHaveCount(
      3,
    );
    [reached] = /[\d.]+ MHz/.exec(await card.innerText());
    await expect(card.getByRole('img', { name: reached }).first()).toBeVisible();
  });

  await test.step('the chip and the source', async () => {
    await app.find('button', 'Chip', card).click();
    await expect(app.find('combobox', 'Clock')).toContainText(`clock: ${reached}`);
    // The checksum has 16 flip-flops, and at most a few cells more for each.
    const [cells] = /\d+$/.exec(
      await app
        .find('list', 'Modules')
        .getByRole('button', { name: /^check/ })
        .innerText(),
    );
    expect(Number(cells)).toBeGreaterThanOrEqual(16);
    expect(Number(cells)).toBeLessThan(64);
    await app.click(`Draw the cells of line ${SUM_LINE}`);
    await expect(app.find('region', 'Selected cell')).toContainText(/ICESTORM_LC at \d+, \d+, in check/);
    // The path begins in the middle of its first cell.
    const first = await hops.first().getAttribute('title');
    const { x, y, width, height } = await floorplan.locator('circle').first().boundingBox();
    await page.mouse.click(x + width / 2, y + height / 2);
    await expect(floorplan).toContainText(first);
    await expect(app.find('list', 'Source lines').locator('[aria-current=true]')).toBeVisible();
  });

  await test.step('the schematic', async () => {
    await hops.nth(1).click();
    const name = await hops.nth(1).getAttribute('title');
    await app.click('Draw');
    await app.drawn('Netlist drawing');
    await expect(app.find('tabpanel', 'Netlist')).toContainText(name);
  });

  await test.step('routed and estimated timing', async () => {
    await app.tab('Timing');
    await expect(app.find('region', 'Clock')).toContainText(new RegExp(`With the routed delays[^]*${reached}`));
    await app.find('table', 'Worst paths').getByRole('row').nth(3).click();
    await app.click('Estimated', 'radio');
    await expect(app.find('region', 'Clock')).toContainText('Estimated before placement');
    await app.click('Routed', 'radio');
    await app.click('Show on the chip');
    await expect(app.find('combobox', 'Path')).toHaveValue('2');
  });

  await test.step("an older revision's bitstream", async () => {
    await app.tab('Circuit');
    await app.click('Edit source…');
    await app.find('textbox', 'Source text').fill(SOURCE.replace("6'd21", "6'd22"));
    await app.click('Save');
    await expect(page.getByRole('dialog')).toBeHidden();
    await app.tab('Build');
    await expect(card).toContainText('From revision 1');
    expect((await app.saved('.bin', () => app.click('Save bitstream'))).path).toMatch(/-revision-1\.bin$/);
  });
});
