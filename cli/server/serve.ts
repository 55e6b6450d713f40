import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { defaultProjectsFolder, Session, settingsFolder } from '../../workbench/session.ts';
import { Workbench } from '../../workbench/workbench.ts';
import { childProcesses } from '../child-processes.ts';
import { ECHO_MS } from '../interrupts.ts';
import { print, say } from '../output.ts';
import { packagePath } from '../package-paths.ts';
import { hasDisplay, type ServeFlags } from './flags.ts';
import { startServer } from './server.ts';

/** The workbench in a browser, until a signal ends it. */
export async function serve(project: string | undefined, flags: ServeFlags): Promise<void> {
  const { port, folder, sources = '.', jobs, browser } = flags;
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
    sourcesFolder: resolve(sources),
    send: server.broadcast,
  });
  try {
    if (project === undefined) workbench.resume();
    else workbench.openProject(project);
    const ended = nextSignal();
    say('The workbench is at this address, on this machine only. Ctrl-C ends it.');
    print(server.url);
    if (browser && hasDisplay()) openBrowser(server.launchUrl);
    await ended;
    server.close();
    if (workbench.unfinishedRuns > 0)
      say('Keeping the best netlist of each running search. Ctrl-C again gives that up.');
    await Promise.race([workbench.close(), sleep(ECHO_MS, undefined, { ref: false }).then(nextSignal)]);
  } finally {
    workbench.shutDown();
    server.close();
  }
}

function nextSignal(): Promise<unknown> {
  return new Promise((end) => ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.on(signal, end)));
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
