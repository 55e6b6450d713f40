// Yosys runs in a process of its own. There it can be stopped, it cannot take the caller's memory with it, and it can
// have a newer Node than the caller. This is the only file of the engine that knows of its host.
import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import { dirname, join } from 'node:path';
import { InputError, LimitError } from '../../../support/errors.ts';
import { PROGRAM } from './program.ts';

export interface YosysReply {
  /** What it printed to standard output, and to standard error. */
  output: string;
  log: string;
  /** The files that it made. */
  written: Record<string, string>;
  /** Why it ended, if it did not end well. */
  failure?: string;
}

/** The text of each file, and the folders within, by name. */
export interface Folder {
  [name: string]: string | Folder;
}

export interface YosysLimits {
  signal?: AbortSignal;
  /** Yosys is stopped after so long. */
  seconds?: number;
}

const DEFAULT_YOSYS_SECONDS = 1200;
/** A process waits so long for another script, since a new one takes most of a second to reach its full speed. */
const IDLE_MILLISECONDS = 10_000;
/** The longest wait that a timer can hold. */
const MOST_MILLISECONDS = 2 ** 31 - 1;

/** TypeScript declares WebAssembly only along with the DOM. */
declare const WebAssembly: { validate(bytes: Uint8Array): boolean };

/** A module whose one function type returns an exception reference, a kind of value that Yosys's code needs. */
const FEATURE_TEST = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 105];

const environment = (): NodeJS.ProcessEnv => ({ ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: '' });

function bundledNode(): string | undefined {
  try {
    const require = createRequire(import.meta.url);
    const manifest = require.resolve('node/package.json');
    return join(dirname(manifest), (require(manifest) as { bin: { node: string } }).bin.node);
  } catch {
    return undefined;
  }
}

/** The caller's own program if it can run Yosys, else the Node that the package brings, else the one on the PATH. */
function findNode(): string {
  if (WebAssembly.validate(Uint8Array.from(FEATURE_TEST))) return process.execPath;
  const bundled = bundledNode();
  if (bundled !== undefined && existsSync(bundled)) return bundled;
  const test = `process.exit(Number(!WebAssembly.validate(Uint8Array.of(${FEATURE_TEST.join()}))))`;
  if (spawnSync('node', ['-e', test], { env: environment() }).status === 0) return 'node';
  throw new InputError(
    `Yosys, which reads Verilog, needs Node 24, and this is ${process.version}. Put a newer Node on the PATH, or install ` +
      "Caremap again with optional packages and their scripts allowed, so that it brings its own (the package 'node')",
  );
}

let node: string | undefined;
let idle: { child: ChildProcessWithoutNullStreams; timer: NodeJS.Timeout } | undefined;

/** Whether a process keeps the caller from exiting. */
function hold(child: ChildProcessWithoutNullStreams, held: boolean): void {
  for (const handle of [child, ...([child.stdin, child.stdout, child.stderr] as unknown[] as Socket[])]) {
    if (held) handle.ref();
    else handle.unref();
  }
}

function acquire(): ChildProcessWithoutNullStreams {
  const waiting = idle;
  idle = undefined;
  clearTimeout(waiting?.timer);
  if (waiting && waiting.child.exitCode === null && waiting.child.signalCode === null) return waiting.child;
  const child = spawn((node ??= findNode()), ['-e', PROGRAM, import.meta.url], {
    env: environment(),
    windowsHide: true,
  });
  // Writing fails only to a dead process, whose exit gives the better reason.
  child.stdin.on('error', () => undefined);
  // A process that cannot start counts as ended, and the next request starts another.
  child.on('error', () => undefined);
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8');
  return child;
}

function release(child: ChildProcessWithoutNullStreams): void {
  hold(child, false);
  if (idle) return void child.kill('SIGKILL');
  idle = { child, timer: setTimeout(stopYosys, IDLE_MILLISECONDS).unref() };
}

/** Starts Yosys ahead of its first script, so that it loads while the caller does. */
export function startYosys(): void {
  try {
    release(acquire());
  } catch {
    // The first script will meet the same error, and report it.
  }
}

/** Ends the process that waits for another script, which frees its memory. */
export function stopYosys(): void {
  clearTimeout(idle?.timer);
  idle?.child.kill('SIGKILL');
  idle = undefined;
}

/** Runs Yosys with a command line. It sees no files but those given. */
export async function runYosys(
  words: readonly string[],
  files: Folder,
  { signal, seconds = DEFAULT_YOSYS_SECONDS }: YosysLimits = {},
): Promise<YosysReply> {
  signal?.throwIfAborted();
  const child = acquire();
  hold(child, true);
  let timer: NodeJS.Timeout | undefined;
  let onAbort = (): void => undefined;
  try {
    const reply = await new Promise<string>((resolve, reject) => {
      const parts: string[] = [];
      let complaint = '';
      child.stdout.on('data', (part: string) => {
        parts.push(part);
        if (part.endsWith('\n')) resolve(parts.join(''));
      });
      child.stderr.on('data', (part: string) => (complaint += part));
      child.on('error', reject).on('close', (status, cause) => {
        const reason = /^\w*Error.*/m.exec(complaint)?.[0] ?? cause ?? `status ${status}`;
        reject(new InputError(`Yosys ended before it had read the design, perhaps for lack of memory (${reason})`));
      });
      signal?.addEventListener('abort', (onAbort = () => reject(signal.reason as Error)));
      const tooSlow = `Yosys had not read the design after ${seconds} seconds; --read-time gives it longer`;
      timer = setTimeout(() => reject(new LimitError(tooSlow)), Math.min(1000 * seconds, MOST_MILLISECONDS));
      child.stdin.write(`${JSON.stringify({ words, files })}\n`);
    });
    release(child);
    return JSON.parse(reply) as YosysReply;
  } catch (error) {
    child.kill('SIGKILL');
    throw error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
    for (const stream of [child.stdout, child.stderr]) stream.removeAllListeners('data');
    child.removeAllListeners('close').removeAllListeners('error');
  }
}
