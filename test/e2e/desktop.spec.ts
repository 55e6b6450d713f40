import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { MAJORITY_PLA } from '../support/sources.ts';
import { expect, test } from './support/app.ts';
import { findElectron, ROOT } from './support/machine.ts';

// What only the desktop has.

const inMenu = (app, id) =>
  app.host.electron.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id);

const answerDialogs = (app, path) =>
  app.host.electron.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ filePath });
    dialog.showOpenDialog = async () => ({ filePaths: [filePath] });
  }, path);

test('the native menus and dialogs make, fill, close and open a project', async ({ app }) => {
  const path = join(app.folder, 'chosen.caremap');
  await expect(app.find('button', 'New project…')).toBeVisible();
  await answerDialogs(app, join(app.folder, 'chosen'));
  await inMenu(app, 'new-project');
  await expect(app.find('navigation', 'Project')).toContainText('chosen');
  expect(existsSync(path)).toBe(true);
  await app.choose(() => inMenu(app, 'import-circuit'), 'majority.pla', MAJORITY_PLA);
  await expect(app.find('list', 'Ports')).toBeVisible();
  await inMenu(app, 'map');
  await expect(app.runs).toContainText('1 LUT');
  await inMenu(app, 'view-netlist');
  await app.drawn('Netlist drawing');
  await inMenu(app, 'close-project');
  await expect(app.find('list', 'Recent projects')).toContainText('chosen');

  const notes = app.write('notes.caremap', 'some notes');
  await answerDialogs(app, notes);
  await inMenu(app, 'open-project');
  await expect(app.page.getByRole('alert')).toContainText('not a Caremap project');
  expect(readFileSync(notes, 'utf8')).toBe('some notes');

  // A second `caremap open` hands its project to the window that is there.
  const env = { ...app.env, CAREMAP_ELECTRON: findElectron(), ELECTRON_DISABLE_SANDBOX: '1' };
  const second = spawn(process.execPath, [join(ROOT, 'bin/caremap.cjs'), 'open', path, '--no-browser'], {
    env,
    timeout: 60_000,
  });
  const exited = once(second, 'exit');
  await expect(app.runs).toContainText('1 LUT');
  expect(await exited).toEqual([0, null]);
});

test('the window asks before it takes unsaved work along, and comes back at its size', async ({ app }) => {
  // Playwright would answer the page's objection itself.
  app.page.on('dialog', () => {});
  await app.click('New truth table…');
  await app.click('Set 1');
  const asked = await app.host.electron.evaluate(
    ({ BrowserWindow, dialog }) =>
      new Promise((resolve) => {
        dialog.showMessageBoxSync = (_, { message, cancelId }) => (resolve(message), cancelId);
        BrowserWindow.getAllWindows()[0].close();
      }),
  );
  expect(asked).toBe('Discard your changes?');
  await app.click('Cancel');
  await app.click('Discard');
  await app.host.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1010, 670));
  await expect.poll(() => app.page.evaluate(() => window.innerWidth)).toBeLessThanOrEqual(1010);
  await app.restart('quit');
  expect(await app.host.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize())).toEqual([
    1010, 670,
  ]);
});

test('the page has no Node, goes nowhere, and is the only one that the host answers', async ({ app }) => {
  const { page, electron } = app.host;
  expect(await page.evaluate(() => [typeof require, typeof process, Object.keys(window.caremap).sort()])).toEqual([
    'undefined',
    'undefined',
    ['call', 'listen', 'openDroppedProject'],
  ]);

  // The outside world is a server of this test's own.
  let requests = 0;
  const server = createServer((_, response) => response.end(`${++requests}`)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const outside = `http://127.0.0.1:${server.address().port}/`;
  try {
    const fetched = await electron.evaluate(({ net }, url) => net.fetch(url).then(() => 'fetched', String), outside);
    expect(fetched).toContain('BLOCKED');
    const prevented = await electron.evaluate(({ BrowserWindow }, url) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      const attempt = new Promise((resolve) =>
        webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
      );
      webContents.executeJavaScript(`window.open('${url}'); location.href = '${url}'`, true);
      return attempt;
    }, outside);
    expect([prevented, requests, electron.windows().length]).toEqual([true, 0, 1]);
  } finally {
    server.close();
  }

  const reply = await electron.evaluate(async ({ app, BrowserWindow }) => {
    const preload = `${app.getAppPath()}/out/preload/preload.cjs`;
    const stranger = new BrowserWindow({ show: false, webPreferences: { preload } });
    await stranger.loadURL('data:text/html,stranger');
    return stranger.webContents.executeJavaScript(`window.caremap.call('startup')`).finally(() => stranger.destroy());
  });
  expect(reply).toEqual({ problem: { kind: 'fault', message: 'only the workbench page may call' } });
});
