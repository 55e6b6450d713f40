import { parse } from 'csv-parse/sync';
import { SHOP, SHOP_INPUTS, SHOP_STATES, SHOP_VALUES } from '../support/shop.ts';
import { expect, test } from './support/app.ts';

const cellsOf = (row) => row.locator('th, td');
const sidesOf = (app, label) => app.find('listitem', label).locator('.value');

/** The values of one trace in each of a VCD's cycles, in hexadecimal. */
function dumped(vcd, scope, name, cycles) {
  const code = new RegExp(`module ${scope} [^]*?wire \\d+ (\\S+) ${name} `).exec(vcd)[1];
  const changes = vcd
    .split('\n#')
    .slice(1)
    .map((moment) => moment.split('\n'));
  return Array.from({ length: cycles }, (_, cycle) => {
    const lines = changes.filter(([time]) => time <= 10 * cycle).flat();
    return parseInt(lines.findLast((line) => line.endsWith(` ${code}`)).slice(1), 2)
      .toString(16)
      .toUpperCase();
  }).join(' ');
}

test("every view's answer about a design is the one that its text gives, for our run and for Yosys's", async ({
  app,
}) => {
  const { page } = app;
  const type = async (label, text) => {
    await app.find('textbox', label).fill(text);
    await page.keyboard.press('Enter');
  };
  await app.importFirstCircuit('shop.v', SHOP);
  await app.tab('Map');
  await app.find('combobox', 'Fabric').selectOption('ice40');
  await app.find('radio', 'Quick').check({ force: true });
  await app.click('Map');
  await expect(page.getByRole('note').filter({ hasText: 'Proved' })).toBeVisible();

  await test.step('Area', async () => {
    await app.tab('Area');
    const rows = app.find('table', 'Modules').getByRole('row');
    for (const name of ['left', 'right'])
      await expect(cellsOf(rows.filter({ hasText: name })).filter({ hasText: /^\s*\d+\s*$/ })).toHaveText([
        '10',
        '0',
        '10',
      ]);
  });

  await test.step('Changes', async () => {
    await app.tab('Changes');
    await expect(app.find('button', 'Carries of line 2')).toHaveText('20');
    await expect(app.find('button', 'Flip-flops of line 6')).toHaveText('4');
    await expect(app.find('list', 'Source lines').getByRole('listitem').nth(13)).toContainText(/ ns[^]*has new codes/);
    await app.click('State graph');
    await expect(app.find('group', 'State graph of lamp.phase').getByRole('button')).toContainText([
      'RED',
      'READY',
      'GREEN',
      'AMBER',
    ]);
    await expect(app.find('region', "Don't cares")).toContainText('the other 12 codes. The logic is free');
    await app.click('State GREEN');
    await expect(app.find('list', 'Transitions').getByRole('listitem')).toHaveText([
      'GREEN → GREEN: go',
      'GREEN → AMBER: ~go',
    ]);
  });

  await test.step('Waveforms', async () => {
    await app.tab('Waveforms');
    await app.find('combobox', 'What drives slow').selectOption('Clock ÷3');
    await app.find('combobox', 'Add a signal').fill('trail');
    await expect(app.find('listbox', 'Matches')).toContainText('No other signal');
    for (let cycle = 0; cycle < 9; cycle++) {
      for (const [label, text] of Object.entries(SHOP_INPUTS)) {
        const [before, value] = [cycle - 1, cycle].map((at) => text.split(' ')[at]);
        if (value !== undefined && value !== before) await type(`Value of ${label}`, value);
      }
      for (const [label, values] of [
        ['count[3:0]', SHOP_VALUES['count[3:0]']],
        ['trail[0:2]', SHOP_VALUES['trail[0:2]']],
        ['lamp.phase[1:0]', `- ${SHOP_STATES['lamp.phase[1:0]']}`],
      ]) {
        const value = values.split(' ')[cycle];
        await expect(sidesOf(app, label)).toHaveText(
          value === '-' ? ['source x', 'netlist 0'] : [`source ${value}`, `netlist ${value}`],
        );
      }
      if (cycle < 8) await app.click('Next cycle');
    }
    await expect(page.getByRole('note')).toContainText('The outputs agree in all 32 cycles');
    const vcd = `${(await app.saved('.vcd', () => app.click('Save VCD'))).bytes}`;
    for (const scope of ['source', 'netlist'])
      for (const name of ['late', 'seen']) expect(dumped(vcd, scope, name, 9)).toBe(SHOP_VALUES[`${name}[3:0]`]);
  });

  const checkValues = async (count) => {
    const [registers, outputs] = ['Register values', 'Output values'].map((name) =>
      app.find('list', name).getByRole('listitem'),
    );
    await expect(app.find('textbox', 'tick.n[3:0]')).toHaveValue(count);
    await type('tick.n[3:0]', '5');
    await expect(registers.filter({ hasText: 'tick.n' })).toContainText('→ 6');
    await app.click('Step clk');
    await expect(outputs.filter({ hasText: 'count' })).toHaveText('count[3:0] 6');
    await expect(outputs.filter({ hasText: 't[21:0]' })).toHaveText('t[21:0] 090C00');
    await expect(outputs.filter({ hasText: 'straight' })).toHaveText('straight[3:0] A');
  };

  await test.step('Values and Find', async () => {
    await app.click('Show this moment in Netlist');
    await checkValues('A');
    for (const [name, answer] of [
      ['early', 'contains early'],
      ['fixed[1]', 'always 1'],
      ['right.q[2]', /q\[12\]\s*also right\.q\[2\]/],
    ]) {
      await app.find('combobox', 'Find a node').fill(name);
      await expect(app.find('listbox', 'Matches').getByRole('option').first()).toContainText(answer);
    }
  });

  await test.step("Compare, with Yosys's baseline", async () => {
    await app.tab('Compare');
    await app.click('Add Yosys baseline');
    await expect(
      app.find('figure', 'Logic cells against MHz').getByRole('button', { name: /\d+ logic cells, [\d.]+ MHz/ }),
    ).toHaveCount(2);
    const [ours, theirs] = parse((await app.saved('.csv', () => app.click('Export CSV'))).bytes, {
      bom: true,
      columns: true,
    });
    expect([Number(ours.logic_cells_difference), ours.mhz > 0]).toEqual([ours.logic_cells - theirs.logic_cells, true]);
    await app.find('radio', 'Differences').check({ force: true });
    const rows = app.find('table', 'By module').getByRole('row');
    for (const name of ['left', 'right'])
      await expect(rows.filter({ hasText: name }).getByRole('button')).toHaveText(['10', '10', '0', '0', '10', '10']);
    await expect(rows.filter({ hasText: 'own logic' })).toContainText(/11\s*→\s*11/);
    await app.runs.filter({ hasText: 'Yosys' }).getByRole('button').first().click();
    await app.tab('Waveforms');
    await app.click('Show this moment in Netlist');
    await checkValues('A');
  });

  await test.step('a misspelt signal', async () => {
    await app.tab('Circuit');
    await app.click('Edit source…');
    await app.find('textbox', 'Source text').fill('module shop(input a, output y);\n  assign y = aa;\nendmodule\n');
    await app.click('Save');
    await app.click('Map this circuit…');
    await app.click('Map');
    await expect(page.getByRole('note').filter({ hasText: /Proved, \d warning/ })).toBeVisible();
    for (const view of ['Map', 'Build', 'Export']) {
      await app.tab(view);
      await expect(app.find('list', 'Warnings')).toContainText(/shop\.v:2: .*aa/);
    }
  });
});

/** Two flip-flops in a row. The second takes the first if `d` is 1, or in the wrong netlist whatever `d` is. */
const pairOf = (row) =>
  `.model pair\n.inputs d\n.outputs y\n.latch d first 0\n.latch both second 0\n.names first d both\n${row} 1\n.names second y\n1 1\n.end\n`;

test('a sequential counterexample opens in Waveforms, and the wrong netlist is not scored', async ({ app }) => {
  await app.importFirstCircuit('pair.blif', pairOf('11'));
  await app.tab('Compare');
  await app.choose(() => app.click('Import netlist…'), 'right.blif', pairOf('11'));
  await expect(app.find('table', 'Runs')).toContainText('Proved');
  await app.choose(() => app.click('Import netlist…'), 'wrong.blif', pairOf('1-'));
  await expect(app.find('table', 'Runs')).toContainText('Wrong');
  const rows = parse((await app.saved('.csv', () => app.click('Export CSV'))).bytes, { bom: true, columns: true });
  expect(rows.map((row) => row.cells_difference)).toEqual(['0', '']);
  await app.tab('Map');
  await app.click('Open in Waveforms');
  await expect(sidesOf(app, 'first')).toHaveText(['source 1', 'netlist 1']);
  await expect(app.page.getByRole('alert')).toContainText('differs from the source at y');
  await app.find('button', 'cycle 0').click();
  await expect(sidesOf(app, 'y')).toHaveText(['source 0', 'netlist 1']);
});
