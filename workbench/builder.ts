import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ProjectFile } from '../db/project-file.ts';
import { InputError } from '../engine/support/errors.ts';
import type { Board, BuildProgress, Id } from './api.ts';
import type { BuildInput, BuildResult } from './jobs/builds.ts';
import type { JobProgress } from './jobs/hooks.ts';
import { checkToolchain } from './place-and-route.ts';
import { problemOf } from './problems.ts';
import type { QueueListeners } from './run-queue.ts';
import { endWithChildren } from './tools.ts';
import { VERSION } from './version.ts';
import type { WorkerPool } from './workers/pool.ts';
import type { Worker } from './workers/worker.ts';

interface ActiveBuild {
  progress: BuildProgress;
  folder: string;
  worker?: Worker;
  /** The process of the tool that is running. A worker that is killed cannot end it. */
  tool?: number;
  isStopping?: boolean;
}

/** A project's builds under way. One is stored when it ends. */
export class Builder {
  private readonly file: ProjectFile;
  private readonly pool: WorkerPool;
  private readonly listeners: QueueListeners;
  private readonly active = new Map<Id, ActiveBuild>();

  constructor(file: ProjectFile, pool: WorkerPool, listeners: QueueListeners) {
    this.file = file;
    this.pool = pool;
    this.listeners = listeners;
  }

  get progress(): BuildProgress[] {
    return [...this.active.values()].map(({ progress }) => progress);
  }

  /** Throws at once where the tools are missing. */
  start(runId: Id, board: Board, input: Omit<BuildInput, 'folder'>): void {
    if (this.active.has(runId)) throw new InputError('this run is being built already');
    checkToolchain(input);
    const progress = { runId, stage: 'starting', fraction: 0, tries: [], mostTries: input.tries };
    const build: ActiveBuild = { progress, folder: mkdtempSync(join(tmpdir(), 'caremap-build-')) };
    const isWanted = (): boolean => this.active.get(runId) === build;
    this.active.set(runId, build);
    void this.pool
      .withWorker(async (worker) => {
        if (!isWanted()) return;
        build.worker = worker;
        const result = await worker.run('build', { ...input, folder: build.folder }, (news) =>
          this.follow(build, news),
        );
        build.worker = undefined;
        if (isWanted()) this.store(runId, board, result);
      })
      .catch((error: unknown) => isWanted() && this.listeners.onProblem(problemOf(error)))
      .finally(() => isWanted() && this.abandon(runId));
  }

  /** A build that has a try ends with the best one. Any other is dropped, and so is one that is stopped twice. */
  stop(runId: Id): void {
    const build = this.active.get(runId);
    if (!build?.progress.tries.some(({ problem }) => problem === undefined) || build.isStopping)
      return this.abandon(runId);
    build.isStopping = true;
    build.progress.stage = 'keeping the best try';
    build.worker?.stop();
  }

  abandon(runId: Id): void {
    const build = this.active.get(runId);
    if (!build) return;
    this.active.delete(runId);
    build.worker?.kill();
    if (build.tool !== undefined) endWithChildren(build.tool);
    rmSync(build.folder, { recursive: true, force: true, maxRetries: 3 });
    this.listeners.onChange();
  }

  close(): void {
    for (const runId of this.active.keys()) this.abandon(runId);
  }

  private follow(build: ActiveBuild, { stage, fraction, build: { tries = [], tool } = {} }: JobProgress): void {
    const { progress } = build;
    build.tool = tool;
    if (build.isStopping || (stage === progress.stage && tries.length === progress.tries.length)) return;
    const isLast = tries.length === progress.mostTries;
    const done = Math.min(1, (tries.length + fraction) / progress.mostTries);
    Object.assign(progress, { stage: isLast ? 'writing the bitstream' : stage, tries, fraction: done });
    this.listeners.onChange();
  }

  /** A netlist that timing closure has changed becomes a run, so that every view shows what the bitstream holds. */
  private store(runId: Id, board: Board, { log, changed, ...outcome }: BuildResult): void {
    const { runs, builds } = this.file;
    this.file.transaction(() => {
      if (!changed || !outcome.figures) return void builds.add(runId, board, log, outcome);
      const { name, origin } = runs.get(runId);
      const [id] = runs.add([
        { name: `${name.replace(/, timing closure$/, '')}, timing closure`, origin, version: VERSION },
      ]);
      runs.finish(id, changed);
      builds.add(id, board, log, { ...outcome, figures: { ...outcome.figures, from: runId } });
    });
  }
}
