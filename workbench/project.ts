import { ProjectFile } from '../db/project-file.ts';
import type { StoredRun } from '../db/runs.ts';
import type { ProjectState, RunSummary } from './api.ts';
import { Builder } from './builder.ts';
import { Links } from './links/links.ts';
import { inFile } from './problems.ts';
import { type QueueListeners, RunQueue } from './run-queue.ts';
import type { Pools } from './workers/pools.ts';

/** An open project with the workers that serve it. The workbench and `caremap project` act on it alike. */
export interface Project {
  file: ProjectFile;
  pools: Pools;
  queue: RunQueue;
  links: Links;
  builder: Builder;
}

export type ProjectContents = Pick<ProjectState, 'circuits' | 'exampleSets' | 'runs' | 'fabrics' | 'builds'>;

export function openProjectFile(path: string): ProjectFile {
  return ProjectFile.open(path);
}

export function createProjectFile(path: string): ProjectFile {
  return ProjectFile.create(path);
}

export function attachProject(
  file: ProjectFile,
  pools: Pools,
  settingsFolder: string,
  listeners: QueueListeners,
): Project {
  return {
    file,
    pools,
    queue: new RunQueue(file, pools.runs, listeners),
    links: new Links(file, settingsFolder, listeners.onChange),
    builder: new Builder(file, pools.builds, listeners),
  };
}

/** Ends a step that can be undone, and the work on any run that it has removed. */
export function endChange({ file, queue, builder }: Project): void {
  file.journal.endStep();
  queue.followFile();
  for (const { runId } of builder.progress) if (!file.runs.has(runId)) builder.abandon(runId);
}

export function detachProject({ file, queue, builder }: Project): void {
  builder.close();
  queue.close();
  file.close();
}

export function contentsOf(file: ProjectFile): ProjectContents {
  return inFile(file.path, () => {
    return {
      circuits: file.circuits.list(),
      exampleSets: file.exampleSets.list(),
      runs: file.runs.list().map(runSummaryOf),
      fabrics: file.fabrics(),
      builds: file.builds.list(),
    };
  });
}

export function runSummaryOf({ origin, ...run }: StoredRun): RunSummary {
  const { kind } = origin;
  if (kind === 'learn') return { ...run, kind, exampleSetId: origin.exampleSetId, learnSettings: origin.options };
  const summary = { ...run, kind, circuitId: origin.circuitId, revision: origin.revision };
  if (kind === 'import') return summary;
  const settings = { ...origin.options };
  delete settings.fabricDescription;
  // The board's clocks are no setting of the run, so a build or a new run takes them as they are by then.
  if (settings.clocksFromBoard) delete settings.clocks;
  delete settings.clocksFromBoard;
  return { ...summary, settings };
}
