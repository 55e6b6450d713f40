import { availableParallelism } from 'node:os';
import { InputError } from '../../engine/support/errors.ts';
import type { Annotated, RunProgress } from '../../workbench/api.ts';
import { errorOf } from '../../workbench/problems.ts';
import { attachProject, detachProject, openProjectFile, type Project } from '../../workbench/project.ts';
import { settingsFolder } from '../../workbench/session.ts';
import { closePools, createPools } from '../../workbench/workers/pools.ts';
import { childProcesses } from '../child-processes.ts';
import { exitStatusOf } from '../exit.ts';
import { packagePath } from '../package-paths.ts';

interface Options {
  jobs?: number;
  onProgress?: (progress: RunProgress) => void;
}

/** Opens a project with its workers for as long as `work` takes. */
export async function withProject(
  path: string,
  { jobs = availableParallelism(), onProgress = () => undefined }: Options,
  work: (project: Project) => Promise<void>,
): Promise<void> {
  const file = openProjectFile(path);
  const pools = createPools(childProcesses(packagePath('out/cli/workbench-worker.cjs')), jobs);
  const project = attachProject(file, pools, settingsFolder(), {
    onChange: () => undefined,
    onProgress,
    onProblem: (problem) => raiseExitStatus(exitStatusOf(errorOf(problem))),
  });
  try {
    await work(project);
  } finally {
    closePools(pools);
    detachProject(project);
  }
}

/** A command that handles several files ends with the gravest status among them. */
export function raiseExitStatus(status: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}

/** The item that a user means by a number or a name. */
export function pick<T extends Annotated>(
  noun: string,
  items: readonly T[],
  wanted: string | undefined,
  file: string,
): T {
  const numbered = items.filter(({ id }) => `${id}` === wanted);
  const found = numbered.length > 0 ? numbered : items.filter(({ name }) => wanted === undefined || name === wanted);
  if (found.length === 1) return found[0];
  const named = wanted === undefined ? '' : ` '${wanted}'`;
  if (found.length === 0) throw new InputError(`the project has no ${noun}${named}`, { file });
  const numbers = found.map(({ id }) => id).join(', ');
  throw new InputError(`the project has more than one ${noun}${named}: give its number (${numbers})`, { file });
}
