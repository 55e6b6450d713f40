import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import spawn from 'cross-spawn';
import { InputError } from '../engine/support/errors.ts';
import type { CommandLine } from '../engine/targets/toolchain.ts';

const IS_WINDOWS = process.platform === 'win32';

/** Where programs are looked for. A suite keeps them in `bin`, and on Windows the libraries that they load in `lib`. */
function searchPath(toolsFolder: string | undefined): string[] {
  const own =
    toolsFolder === undefined ? [] : ['', 'bin', ...(IS_WINDOWS ? ['lib'] : [])].map((part) => join(toolsFolder, part));
  return [...own, ...(process.env.PATH ?? '').split(delimiter).filter(Boolean)];
}

/** On Windows it may be a batch file. */
export function findProgram(program: string, toolsFolder: string | undefined): string | undefined {
  const endings = IS_WINDOWS ? (process.env.PATHEXT ?? '.EXE;.BAT;.CMD').split(';') : [''];
  const paths = searchPath(toolsFolder).flatMap((folder) => endings.map((ending) => resolve(folder, program + ending)));
  return paths.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return statSync(path).isFile();
    } catch {
      return false;
    }
  });
}

/** A tool is often a script that starts the real program, so all that it has started is ended with it. */
export function endWithChildren(pid: number): void {
  if (IS_WINDOWS) return void spawn.sync('taskkill', ['/pid', String(pid), '/T', '/F'], { windowsHide: true });
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

export interface ToolOptions {
  toolsFolder?: string;
  signal?: AbortSignal;
  /** Ends the tool when its time is up. */
  limit?: AbortSignal;
  /** Is given each line that the tool prints. */
  onLine?: (line: string) => void;
  /** Is given the tool's process when it starts, and nothing when it has ended. */
  onTool?: (pid: number | undefined) => void;
}

/** Runs a program in a folder. It does not outlive the signal, nor this process. */
export function runTool(
  [program, ...words]: CommandLine,
  folder: string,
  { toolsFolder, signal, limit, onLine, onTool }: ToolOptions,
): Promise<void> {
  return new Promise((done, reject) => {
    signal?.throwIfAborted();
    // Windows may spell the variable otherwise.
    const pathName = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
    const child = spawn(findProgram(program, toolsFolder) ?? program, words, {
      cwd: folder,
      env: { ...process.env, [pathName]: searchPath(toolsFolder).join(delimiter) },
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: !IS_WINDOWS,
      windowsHide: true,
    });
    const end = (): void => void (child.pid !== undefined && endWithChildren(child.pid));
    onTool?.(child.pid);
    for (const one of [signal, limit]) one?.addEventListener('abort', end);
    process.on('exit', end);
    let [firstError, last] = ['', ''];
    for (const input of [child.stdout, child.stderr].filter((stream) => stream !== null)) {
      createInterface({ input }).on('line', (line) => {
        if (/^error/i.test(line)) firstError ||= line.replace(/^error:?\s*/i, '');
        last = line.trim() || last;
        onLine?.(line);
      });
    }
    child.on('error', (error) => (firstError = `it could not be started (${error.message})`));
    child.on('close', (status, cause) => {
      for (const one of [signal, limit]) one?.removeEventListener('abort', end);
      process.off('exit', end);
      onTool?.(undefined);
      if (status === 0) done();
      else reject(new InputError(`${program} failed: ${firstError || last || cause || `status ${status}`}`));
    });
  });
}

/** The folder that a user names for the tools, as a full path. */
export function toolsFolderAt(given: string): string {
  const folder = resolve(
    given
      .trim()
      .replace(/^"(.*)"$/, '$1')
      .replace(/^~(?=$|[\\/])/, () => homedir()),
  );
  if (!(existsSync(folder) && statSync(folder).isDirectory())) throw new InputError(`there is no folder ${folder}`);
  return folder;
}
