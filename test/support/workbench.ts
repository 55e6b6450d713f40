import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { childProcesses } from '../../cli/child-processes.ts';
import { Session } from '../../workbench/session.ts';
import { Workbench } from '../../workbench/workbench.ts';
import { ROOT, scratchFolder } from './cli.ts';

export const fileOf = (name, content) => ({ name, base64: Buffer.from(content).toString('base64') });
export const textOf = ({ base64 }) => Buffer.from(base64, 'base64').toString();

/** A workbench with real workers, in a folder of its own unless it is to resume another's session. */
export function startWorkbench({ folder = scratchFolder(), workers = 1, execArgv = [] } = {}) {
  const events = [];
  const workbench = new Workbench({
    kind: 'browser',
    spawnWorker: childProcesses(join(ROOT, 'out/cli/workbench-worker.cjs'), execArgv),
    workers,
    session: new Session(folder),
    projectsFolder: join(folder, 'projects'),
    examplesFolder: join(ROOT, 'examples'),
    sourcesFolder: folder,
    send: (message) => events.push(message),
  });
  onTestFinished(() => workbench.shutDown());
  workbench.resume();
  // Through JSON, as a page would have it.
  const call = async (name, args) => {
    const reply = JSON.parse(JSON.stringify(await workbench.call(name, args)));
    if (reply.problem) throw Object.assign(new Error(reply.problem.message), reply.problem);
    return reply.result;
  };
  const latest = (event, wanted = () => true) => events.findLast((m) => m.event === event && wanted(m.data))?.data;
  const awaited = async (event, wanted) => {
    await expect.poll(() => latest(event, wanted), { timeout: 100_000 }).toBeDefined();
    return latest(event, wanted);
  };
  const finished = async (id) => {
    await workbench.project.queue.drained();
    return call('getRun', { id });
  };
  return { workbench, folder, call, latest, awaited, finished };
}

/** The same with a project open. */
export async function startProject(options) {
  const bench = startWorkbench(options);
  const { location } = await bench.call('newProject', { name: 'test' });
  const add = (name, content) => bench.call('addCircuit', { files: [fileOf(name, content)] });
  return { ...bench, path: location, add };
}
