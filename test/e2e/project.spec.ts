import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { writeTree } from '../support/tree.ts';
import { expect, test } from './support/app.ts';
import { ROOT } from './support/machine.ts';

const gate = (name, operator) => `module ${name}(input a, b, output y); assign y = a ${operator} b; endmodule\n`;
const DESIGN = {
  'rtl/board.v': `\`include "defs.vh"
    module board(input clk, input [\`BITS-1:0] a, output reg y, output z);
      reg rom [0:3];
      initial $readmemh("data/rom.hex", rom);
      always @(posedge clk) y <= rom[a] ^ y;
      gate g(a[0], a[1], z);
    endmodule\n`,
  'rtl/gate.v': gate('gate', '&'),
  'include/defs.vh': '`define BITS 2\n',
  'data/rom.hex': '0 1 1 0\n',
  'tb/board_tb.v': 'module board_tb; board b(); endmodule\n',
  'build/board.v': gate('board', '|'),
};

/** Presses Ctrl+Z, or with `shift` redoes, and waits for the message. */
async function undo(app, title, shift = false) {
  await app.page.keyboard.press(shift ? 'ControlOrMeta+Shift+z' : 'ControlOrMeta+z');
  await expect(app.find('list', 'Notifications')).toContainText(`${shift ? 'Redone' : 'Undone'}: ${title}.`);
}

test('a folder is linked and followed, no edit is lost, and each change is undone in its turn', async ({ app }) => {
  const { page } = app;
  const folder = writeTree(join(app.sources, 'blinker'), DESIGN);
  const files = app.find('combobox', 'Source file').getByRole('option');
  const banner = page.getByRole('status').filter({ hasText: /on disk/ });

  await test.step('link', async () => {
    await app.click('Link folder or files…');
    await app.pickSource('blinker/');
    const found = ['rtl/board.v', 'rtl/gate.v', 'include/defs.vh', 'data/rom.hex'];
    await expect(app.find('list', 'Files of the design').getByRole('listitem')).toHaveText(found);
    await app.click('Link board');
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('board');
    await expect(files).toHaveText(found);
  });

  await test.step('a double click starts one run, and what is typed outlasts a change of view', async () => {
    await app.find('combobox', 'Source file').selectOption({ label: 'rtl/gate.v' });
    await app.tab('Map');
    await app.find('combobox', 'Fabric').selectOption('ice40');
    await app.find('radio', 'Quick').check({ force: true });
    await app.find('button', 'Map').dblclick({ delay: 60 });
    await expect(app.runs).toHaveText([/2 LUTs/]);
    const typed = {
      Timing: ['spinbutton', 'Target in MHz', '77'],
      Build: ['textbox', 'Pin constraints', 'set_io clk 21'],
    };
    for (const [view, [role, name, text]] of Object.entries(typed)) {
      await app.tab(view);
      await app.find(role, name).fill(text);
    }
    for (const [view, [role, name, text]] of Object.entries(typed)) {
      await app.tab(view);
      await expect(app.find(role, name)).toHaveValue(text);
    }
    await undo(app, 'Changed the board of board');
    await expect(app.find('textbox', 'Pin constraints')).toHaveValue('');
    await app.tab('Circuit');
    await expect(app.find('list', 'Source lines')).toContainText('a & b');
  });

  await test.step('an edit and an added file, against a change on disk', async () => {
    await app.click('Edit source…');
    await app.find('textbox', 'Source text').fill(gate('gate', '|'));
    await app.click('Save');
    await expect(banner).toContainText('Edited here, and not on disk: rtl/gate.v');
    await app.choose(() => app.menu('Files', 'Add files…'), 'extra.v', gate('extra', '^'));
    await expect(files.last()).toHaveText('extra.v');
    writeTree(folder, { 'rtl/gate.v': gate('gate', '^') });
    renameSync(join(folder, 'rtl/board.v'), join(folder, 'rtl/top.v'));
    await expect(banner).toContainText('Different on disk: rtl/top.v, rtl/gate.v, rtl/board.v');
    await app.click('Reload');
    await expect(app.find('dialog', 'Replace your edits?')).toContainText('rtl/gate.v');
    await app.click('Keep my edits');
    await expect(files).toHaveText(['rtl/top.v', 'rtl/gate.v', 'include/defs.vh', 'data/rom.hex', 'extra.v']);
    await expect(app.find('list', 'Source lines')).toContainText('a | b');
  });

  await test.step('picking one file says what it would replace', async () => {
    await app.menu('Files', 'Link to a folder or files…');
    await app.pickSource('blinker/rtl/gate.v');
    await expect(page.getByRole('note')).toContainText('This replaces 4 files of the design');
    await expect(app.find('button', 'Replace the design')).toBeEnabled();
    await app.click('Cancel');
  });

  await test.step('undo, after a reload of the page', async () => {
    await app.click('Import options…');
    await app.find('textbox', 'Macros').fill('FAST=1');
    await app.click('Read again');
    await expect(page.getByText('Revision 5', { exact: true })).toBeVisible();
    await app.menu(/^Actions for ice40/, 'Delete');
    await expect(app.runs).toHaveCount(0);
    await page.reload();
    await expect(files.first()).toHaveText('rtl/top.v');
    await undo(app, 'Deleted ice40, balanced, quick');
    await expect(app.runs).toHaveText([/2 LUTs/]);
    await app.tab('Circuit');
    await undo(app, 'Changed the import options in board');
    await expect(page.getByText('Revision 4', { exact: true })).toBeVisible();
    await expect(files.first()).toHaveText('rtl/top.v');
    await undo(app, 'Reloaded rtl/top.v, rtl/board.v in board');
    await expect(files.first()).toHaveText('rtl/board.v');
    await expect(banner).toContainText('Different on disk');
    await undo(app, 'Reloaded rtl/top.v, rtl/board.v in board', true);
    await app.click('Go back to the files on disk');
    await expect(app.find('list', 'Source lines')).toContainText('a ^ b');
    await expect(banner).toHaveCount(0);
  });
});

test("a workbook's sheets and columns are chosen, and a paste is shown before it is taken", async ({ app }) => {
  const { page } = app;
  const cells = (name) => app.find('grid', name).getByRole('gridcell');
  const values = (text) => [...text.replaceAll(' ', '')];

  await test.step('a workbook', async () => {
    await app.importFirstCircuit('control.xlsx', readFileSync(join(ROOT, 'test/engine/formats/fixtures/control.xlsx')));
    await expect(page.getByRole('alert')).toContainText('nothing parts the inputs from the outputs');
    await app.click('Import options…');
    await expect(app.find('combobox', 'Sheet or table')).toHaveValue('Decode');
    await app.find('button', 'write', app.find('group', 'First output')).click();
    await expect(app.find('dialog', 'Import options').getByRole('alert')).toContainText(
      "Line 4: the column 'Effect' holds 'a + b'",
    );
    await app.find('combobox', 'Role of Effect').selectOption('ignore');
    await expect(app.find('dialog', 'Import options').getByRole('alert')).toHaveCount(0);
    await app.click('Read again');
    await expect(app.find('list', 'Ports').getByRole('listitem')).toHaveText([/write\s+50/, /jump\s+25/]);
    await app.tab('Map');
    await app.click('Map');
    await expect(app.runs).toContainText('LUT');
    await app.tab('Circuit');
    await app.click('Edit truth table…');
    await expect(cells('Truth table')).toHaveText(values('10 00 X1 XX'));
  });

  await test.step('a block with empty cells, and rows that end in one of X', async () => {
    await app.paste('\t1\n1\t\n');
    await expect(cells('Table after the paste')).toHaveText(values('11 10 X1 XX'));
    await page.keyboard.press('Escape');
    await expect(cells('Truth table')).toHaveText(values('10 00 X1 XX'));
    await app.paste('0\t0\t0\t1\n1\t1\t1\t1\nX\tX\tX\tX\n');
    await expect(cells('Table after the paste')).toHaveText(values('01 XX XX 11'));
    await page.keyboard.press('Enter');
    await expect(cells('Truth table')).toHaveText(values('01 XX XX 11'));
  });

  await test.step('a Markdown table with a column of names', async () => {
    await app.paste(
      '| Instruction | p | q | both | either |\n|:-:|:-:|:-:|:-:|:-:|\n| ADD | 1 | 1 | 1 | 1 |\n| SUB | 0 | x | 0 | x |\n',
    );
    await expect(app.find('button', 'Take the paste')).toBeDisabled();
    await app.find('button', 'both', app.find('group', 'First output')).click();
    await expect(app.find('group', 'Paste')).toContainText('A table of 2 inputs and 2 outputs');
    await app.click('Take the paste');
    await expect(cells('Truth table')).toHaveText(values('0X 0X XX 11'));
    await app.find('textbox', 'Name of output 1').fill('all');
    await page.keyboard.press('Enter');
    await expect(app.find('grid', 'Truth table')).toBeFocused();
    await app.click('Save as next revision');
    await expect(app.find('list', 'Ports')).toContainText('all');
  });

  await test.step('the earlier run is as it was made', async () => {
    await app.tab('Export');
    const { bytes } = await app.saved('.blif', () => app.click(/^Export netlist as blif/i));
    expect(`${bytes}`).toContain('.inputs op1 op0');
  });
});
