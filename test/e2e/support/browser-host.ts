import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from '@playwright/test';
import { findChromium, ROOT } from './machine.ts';

/** Chromium against `caremap serve`, with the real SQLite addon and child processes. */
export async function startBrowserHost({ env, projects, sources = projects, downloads, onEvent, onPage }) {
  const words = [
    join(ROOT, 'bin/caremap.cjs'),
    'serve',
    '--no-browser',
    '--jobs',
    '2',
    '--folder',
    projects,
    '--sources',
    sources,
  ];
  const server = spawn(process.execPath, words, { env });
  const exited = once(server, 'exit');
  const failed = exited.then(async () => Promise.reject(new Error(`serve ended: ${await server.stderr.toArray()}`)));
  const [url] = await Promise.race([once(createInterface(server.stdout), 'line'), failed]);
  const browser = await chromium.launch({ executablePath: findChromium() });
  const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
  onPage(page);
  page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => onEvent(JSON.parse(payload))));
  page.on('download', (download) => download.saveAs(join(downloads, download.suggestedFilename())));
  await page.goto(url);
  const end = async (signal) => {
    await browser.close();
    server.kill(signal);
    await exited;
  };
  return { page, quit: () => end('SIGTERM'), kill: () => end('SIGKILL') };
}
