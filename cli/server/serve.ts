import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { defaultProjectsFolder, Session, settingsFolder } from '../../workbench/session.ts';
import { Workbench } from '../../workbench/workbench.ts';
import { childProcesses } from '../child-processes.ts';
import { print, say } from '../output.ts';
import { packagePath } from '../package-paths.ts';
import { hasDisplay, type ServeFlags } from './flags.ts';
import { startServer } from './server.ts';

/** The workbench in a browser, until a signal ends it. */
export async function serve(project: string | undefined, { port, folder, jobs, browser }: ServeFlags): Promise<void> {
  const server = await startServer({
    port: port ?? 0,
    pageFolder: packagePath('out/renderer'),
    call: (name, args) => workbench.call(name, args),
  });
  const workbench = new Workbench({
    kind: 'browser',
    spawnWorker: childProcesses(packagePath('out/cli/workbench-worker.cjs')),
    workers: jobs ?? availableParallelism(),
    session: new Session(settingsFolder()),
    projectsFolder: resolve(folder ?? defaultProjectsFolder()),
    examplesFolder: packagePath('examples'),
    send: server.broadcast,
  });
  try {
    if (project === undefined) workbench.resume();
    else workbench.openProject(project);
    const ended = new Promise((end) => ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.on(signal, end)));
    say('The workbench is at this address, on this machine only. Ctrl-C ends it.');
    print(server.url);
    if (browser && hasDisplay()) openBrowser(server.launchUrl);
    await ended;
  } finally {
    workbench.shutDown();
    server.close();
  }
}

function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [program, ...words] = openers[process.platform] ?? ['xdg-open'];
  const opener = spawn(program, [...words, url], { stdio: 'ignore', detached: true });
  opener.on('error', () => say('No browser could be started: open the address yourself.')).unref();
}
