import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { caremap, LAUNCHER, scratchFolder } from '../support/cli.ts';

/** `caremap open` with an Electron of the test's choosing, so that none is ever downloaded. */
async function openUntilServing(electron, nodeOptions = []) {
  const env = { ...process.env, CAREMAP_HOME: scratchFolder(), CAREMAP_ELECTRON: electron, DISPLAY: 'none' };
  const child = spawn(process.execPath, [...nodeOptions, LAUNCHER, 'open', '--no-browser'], { env, detached: true });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [url] = await once(createInterface(child.stdout), 'line');
  return { child, url };
}

/** Makes the launcher take this Node for one that is too old for SQLite. The Node that it starts gets the same options. */
function asOldNode(more = '') {
  const path = join(scratchFolder(), 'old-node.cjs');
  const change = `Object.defineProperty(process.versions, 'napi', { value: '9' }); ${more}`;
  writeFileSync(path, `if (process.env.CAREMAP_RELAUNCHED) process.stderr.write('relaunched\\n'); else { ${change} }`);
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

test('on Windows the launcher leaves Ctrl-C to the console, since its own kill would not let the child finish', async () => {
  const onWindows = `Object.defineProperty(process, 'platform', { value: 'win32' });
    const { prototype } = require('node:child_process').ChildProcess;
    prototype.kill = function () { return process.kill(this.pid, 'SIGKILL'); };`;
  const { child } = await openUntilServing(join(scratchFolder(), 'no-electron'), asOldNode(onWindows));
  const exited = once(child, 'exit');
  process.kill(-child.pid, 'SIGINT');
  expect(await exited).toEqual([0, null]);
});

test('under an old Node, a command starts again if it reads a design, but not if it only writes one', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.v'), 'module a(input x, output y); assign y = !x; endmodule');
  writeFileSync(join(folder, 'a.pla'), '.i 1\n.o 1\n0 1\n');
  const map = (source) => {
    const words = [...asOldNode(), LAUNCHER, 'map', source, '--effort', 'quick', '-o', 'out.v'];
    const { status, stderr } = spawnSync(process.execPath, words, { cwd: folder, encoding: 'utf8' });
    return [status, stderr.includes('relaunched')];
  };
  expect([map('a.v'), map('a.pla')]).toEqual([
    [0, true],
    [0, false],
  ]);
});

test("where the system forbids Electron's sandbox, open names the helper to mend", async () => {
  const electron = join(scratchFolder(), 'electron');
  const complaint =
    'FATAL:setuid_sandbox_host.cc(166)] The SUID sandbox helper binary was found, but is not configured';
  writeFileSync(electron, `#!/bin/sh\necho '${complaint}' >&2; exit 133`, { mode: 0o755 });
  const { child } = await openUntilServing(electron);
  const said = child.stderr.toArray();
  child.kill();
  expect((await said).join('')).toContain(`sudo chmod 4755 "${join(electron, '../chrome-sandbox')}"`);
});

test("where glibc is too old for SQLite's addon, the cause and the way out are given", () => {
  const [script, project] = ['old-glibc.cjs', 'a.caremap'].map((name) => join(scratchFolder(), name));
  const message = "/lib64/libm.so.6: version `GLIBC_2.29' not found (required by linux-x64.node)";
  const error = `Object.assign(new Error(${JSON.stringify(message)}), { code: 'ERR_DLOPEN_FAILED' })`;
  writeFileSync(script, `process.dlopen = () => { throw ${error}; };`);
  const words = ['--require', script, LAUNCHER, 'project', 'create', project];
  expect(spawnSync(process.execPath, words, { encoding: 'utf8' })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/needs glibc 2\.34.*npm run build-release.*better-sqlite3/),
  });
  expect(existsSync(project)).toBe(false);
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
