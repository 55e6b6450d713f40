import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { caremap, LAUNCHER, scratchFolder } from '../support/cli.ts';

/** `caremap open` with an Electron of the test's choosing, so that none is ever downloaded. */
async function openUntilServing(electron, nodeOptions = []) {
  const env = { ...process.env, CAREMAP_HOME: scratchFolder(), CAREMAP_ELECTRON: electron, DISPLAY: 'none' };
  const child = spawn(process.execPath, [...nodeOptions, LAUNCHER, 'open', '--no-browser'], { env });
  onTestFinished(() => void child.kill());
  const [url] = await once(createInterface(child.stdout), 'line');
  return { child, url };
}

/** Makes the launcher take this Node for one that is too old for SQLite. */
function asOldNode() {
  const path = join(scratchFolder(), 'old-node.cjs');
  writeFileSync(path, "Object.defineProperty(process.versions, 'napi', { value: '9' });");
  return ['--require', path];
}

test('where Electron cannot start, open says why and serves, and the launcher passes on its end', async () => {
  const { child, url } = await openUntilServing(join(scratchFolder(), 'no-electron'), asOldNode());
  expect((await fetch(url)).status).toBe(200);
  const [said, exited] = [child.stderr.toArray(), once(child, 'exit')];
  child.kill('SIGTERM');
  expect(await exited).toEqual([0, null]);
  expect((await said).join('')).toMatch(/desktop app cannot start: .*no-electron ENOENT/);
});

test('a launcher that is killed outright leaves no server behind', async () => {
  const { child, url } = await openUntilServing(join(scratchFolder(), 'no-electron'), asOldNode());
  child.kill('SIGKILL');
  await expect
    .poll(
      () =>
        fetch(url).then(
          () => 'serving',
          () => 'gone',
        ),
      { timeout: 30_000 },
    )
    .toBe('gone');
});

test('a file that is no project is refused before anything starts', () => {
  const path = join(scratchFolder(), 'notes.caremap');
  writeFileSync(path, 'some notes');
  expect(caremap('project', 'list', path)).toEqual({
    status: 2,
    stdout: '',
    stderr: `${path}: this is not a Caremap project\n`,
  });
  expect(caremap('open', path)).toEqual(caremap('project', 'list', path));
});
