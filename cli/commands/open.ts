import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { explainFailure } from '../electron-failures.ts';
import { EXIT } from '../exit.ts';
import { say } from '../output.ts';
import { packagePath } from '../package-paths.ts';
import { addServeOptions, hasDisplay, type ServeFlags } from '../server/flags.ts';

/** An Electron that fails sooner than this never showed a window. */
const START_UP_MS = 10_000;
const DOWNLOAD_TIMEOUT_MS = 600_000;
const OUTPUT_KEPT = 4000;

const HELP = `
Where Electron cannot start, this says why and runs 'caremap serve' instead.
Electron fetches its program once, on first use. CAREMAP_ELECTRON names one that you already have.

Examples:
  caremap open
  caremap open cpu.caremap`;

export function define(command: Command): void {
  addServeOptions(command)
    .addHelpText('after', HELP)
    .action(async (project: string | undefined, flags: ServeFlags) => {
      if (project !== undefined) (await import('../../workbench/project.ts')).openProjectFile(project).close();
      const obstacle = await runDesktop(project, flags);
      if (obstacle === undefined) return;
      say(`The desktop app cannot start: ${obstacle}\nServing the same workbench to a browser instead.`);
      await (await import('../server/serve.ts')).serve(project, flags);
    });
}

/** Runs the app to its end, or gives the reason why it could not start. */
async function runDesktop(project: string | undefined, { folder, jobs }: ServeFlags): Promise<string | undefined> {
  if (!hasDisplay()) return 'there is no display';
  const electron = await findElectron();
  if ('obstacle' in electron) return electron.obstacle;
  const switches = Object.entries({ project: project && resolve(project), folder: folder && resolve(folder), jobs });
  const words = switches.filter(([, value]) => value !== undefined).map(([name, value]) => `--${name}=${value}`);
  // An editor's terminal may set this, which would make Electron a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const started = Date.now();
  const app = spawn(electron.program, [packagePath(), ...words], { env });
  const quit = (): boolean => app.kill();
  process.on('SIGINT', quit).on('SIGTERM', quit);
  const { failed, stderr } = await outcomeOf(app);
  process.off('SIGINT', quit).off('SIGTERM', quit);
  if (!failed || app.killed) return undefined;
  const cause = /^.*(FATAL|ERROR).*?\] (.*)/m.exec(stderr)?.[2] ?? (lastLine(stderr) || 'it gave no reason');
  if (Date.now() - started < START_UP_MS)
    return explainFailure(electron.program, stderr) ?? `Electron failed (${cause})`;
  say(`caremap: the desktop app ended unexpectedly: ${lastLine(stderr)}`);
  process.exitCode = EXIT.fault;
  return undefined;
}

async function findElectron(): Promise<{ program: string } | { obstacle: string }> {
  if (process.env.CAREMAP_ELECTRON) return { program: process.env.CAREMAP_ELECTRON };
  let entry: string;
  try {
    entry = createRequire(packagePath('package.json')).resolve('electron');
  } catch {
    return { obstacle: "the 'electron' package is not installed" };
  }
  if (!existsSync(join(dirname(entry), 'dist'))) say("Fetching Electron's program, which happens once…");
  // Loading the package fetches the program and gives its path. In a child, a failure prints no stack trace here.
  const finder = spawn(process.execPath, ['-p', 'require(process.argv[1])', entry], { timeout: DOWNLOAD_TIMEOUT_MS });
  const { failed, stdout } = await outcomeOf(finder);
  return failed ? { obstacle: "Electron's program could not be downloaded" } : { program: lastLine(stdout) };
}

function outcomeOf(child: ChildProcess): Promise<{ failed: boolean; stdout: string; stderr: string }> {
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream]?.on('data', (text) => (output[stream] = `${output[stream]}${text}`.slice(-OUTPUT_KEPT)));
  }
  return new Promise((settle) => {
    child.on('error', ({ message }) => settle({ ...output, failed: true, stderr: message }));
    child.on('close', (status) => settle({ ...output, failed: status !== 0 }));
  });
}

function lastLine(text: string): string {
  return text.trim().split('\n').at(-1)?.trim() ?? '';
}
