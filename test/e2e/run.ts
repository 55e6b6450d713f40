// Runs the Playwright tests through each host that this machine has. Arguments go on to Playwright.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { findChromium, findElectron, onPath, ROOT } from './support/machine.ts';

const lacksDisplay = process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
const obstacles = {
  browser: !findChromium() && 'no Chromium or Chrome was found (install one, or set CAREMAP_CHROMIUM)',
  desktop:
    (!findElectron() && "Electron's program is not there (run `npx install-electron`, or set CAREMAP_ELECTRON)") ||
    (lacksDisplay && !onPath('xvfb-run') && 'there is neither a display nor xvfb-run'),
};
const demanded = process.env.CAREMAP_HOSTS?.split(',');
const wanted = demanded ?? Object.keys(obstacles);
const hosts = wanted.filter((host) => !obstacles[host]);
for (const host of wanted)
  console.log(`End-to-end tests, ${host} host: ${obstacles[host] ? `NOT RUN, ${obstacles[host]}` : 'found'}.`);

if (demanded && hosts.length < demanded.length) process.exitCode = 1;
else if (hosts.length === 0) console.log('This machine has neither host, so the workbench was NOT tested in a window.');
else {
  const display = lacksDisplay && hosts.includes('desktop') ? ['xvfb-run', '-a', '-s', '-screen 0 1600x1000x24'] : [];
  const playwright = [process.execPath, join(ROOT, 'node_modules/@playwright/test/cli.js'), 'test'];
  const [program, ...words] = [
    ...display,
    ...playwright,
    ...hosts.map((host) => `--project=${host}`),
    ...process.argv.slice(2),
  ];
  process.exitCode = spawnSync(program, words, { cwd: ROOT, stdio: 'inherit' }).status ?? 1;
}
