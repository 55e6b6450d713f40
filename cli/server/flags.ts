import type { Command } from 'commander';
import { wholeNumber } from '../arguments.ts';

const LAST_PORT = 65_535;

export interface ServeFlags {
  port?: number;
  folder?: string;
  sources?: string;
  jobs?: number;
  browser: boolean;
}

/** What `serve` takes, and `open` too, which may have to serve. */
export function addServeOptions(command: Command): Command {
  return command
    .argument('[project]', "a .caremap file (default: the last session's)")
    .option('--folder <folder>', 'where new projects go (default: Documents/Caremap)')
    .option('--sources <folder>', 'when serving, where the page may pick files to link (default: this folder)')
    .option('--jobs <n>', 'how many runs go at once (default: one for each core)', wholeNumber(1))
    .option('--port <n>', 'the port to serve on (default: any free one)', wholeNumber(1, LAST_PORT))
    .option('--no-browser', 'when serving, only print the address');
}

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return process.platform === 'darwin' || process.platform === 'win32' || Boolean(DISPLAY || WAYLAND_DISPLAY);
}
