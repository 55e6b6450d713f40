import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

export const ROOT = join(import.meta.dirname, '../../..');

export function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function findChromium() {
  const usualPlaces = [
    chromium.executablePath(),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  ];
  return (
    process.env.CAREMAP_CHROMIUM ||
    onPath('chromium', 'chromium-browser', 'google-chrome') ||
    usualPlaces.find(existsSync)
  );
}

/** It does not load the `electron` package, which would start a download. */
export function findElectron() {
  const pathFile = join(ROOT, 'node_modules/electron/path.txt');
  const fetched = existsSync(pathFile) && join(ROOT, 'node_modules/electron/dist', readFileSync(pathFile, 'utf8'));
  return process.env.CAREMAP_ELECTRON || (fetched && existsSync(fetched) ? fetched : undefined);
}
