import { once } from 'node:events';
import { globSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { findElectron, ROOT } from './machine.ts';

/** Real Electron, with its preload script, IPC and utility processes. */
export async function startDesktopHost({ env, projects, downloads, onEvent, onPage }) {
  const args = [ROOT, '--jobs=2', `--folder=${projects}`];
  const electron = await _electron.launch({ executablePath: findElectron(), args, env });
  const page = await electron.firstWindow();
  onPage(page);
  // Native dialogs are out of Playwright's reach, so these answer for the user.
  await electron.evaluate(({ dialog, session }, folder) => {
    dialog.showMessageBoxSync = () => 0;
    session.defaultSession.on('will-download', (_, item) => item.setSavePath(`${folder}/${item.getFilename()}`));
  }, downloads);
  await page.exposeFunction('onHostEvent', onEvent);
  await page.waitForFunction(() => window.caremap && document.readyState === 'complete');
  await page.evaluate(() => window.caremap.listen(window.onHostEvent));
  const kill = async () => {
    const closed = once(electron, 'close');
    process.kill(await electron.evaluate(() => process.pid), 'SIGKILL');
    await closed;
    // Where SQLite is a WebAssembly build, its lock is a folder, which the system does not clear as it does a real one.
    for (const lock of globSync('*.lock', { cwd: projects })) rmSync(join(projects, lock), { recursive: true });
  };
  return { page, electron, quit: () => electron.close(), kill };
}
