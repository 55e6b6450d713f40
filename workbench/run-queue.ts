import type { ProjectFile } from '../db/project-file.ts';
import type { NewRun, RunResult } from '../db/runs.ts';
import { HEARTBEAT_MS } from '../db/writers.ts';
import type { Id, Problem, RunProgress } from './api.ts';
import type { JobProgress } from './jobs/hooks.ts';
import { problemOf } from './problems.ts';
import type { WorkerPool } from './workers/pool.ts';
import type { Worker } from './workers/worker.ts';

export interface RunRequest {
  run: NewRun;
  /** Whether the job ends with a result when asked to stop. */
  keepsBest: boolean;
  /** A job that cannot be asked to stop may `keep` a result for the case that it is ended. */
  perform: (
    worker: Worker,
    onProgress: (progress: JobProgress) => void,
    keep: (result: RunResult) => void,
  ) => Promise<RunResult>;
}

export interface QueueListeners {
  onChange: () => void;
  onProgress: (progress: RunProgress) => void;
  /** For what could not be written to the file. */
  onProblem: (problem: Problem) => void;
}

interface UnfinishedRun {
  request: RunRequest;
  worker?: Worker;
  kept?: RunResult;
  /** Whether its worker was asked to stop. */
  stopping?: boolean;
  /** Whether that was because the run was deleted. */
  wasDeleted?: boolean;
}

/** A project's unfinished runs. Each is in the file from the moment that it is queued. */
export class RunQueue {
  private readonly file: ProjectFile;
  private readonly pool: WorkerPool;
  private readonly listeners: QueueListeners;
  private readonly entries = new Map<Id, UnfinishedRun>();
  /** Runs that were deleted before they ended, each with what to do if an undo brings it back. */
  private readonly shelved = new Map<Id, () => void>();
  private readonly waiters: (() => void)[] = [];
  private heartbeat: NodeJS.Timeout | undefined;

  constructor(file: ProjectFile, pool: WorkerPool, listeners: QueueListeners) {
    this.file = file;
    this.pool = pool;
    this.listeners = listeners;
  }

  get unfinished(): Id[] {
    return [...this.entries.keys()];
  }

  add(requests: readonly RunRequest[]): Id[] {
    const ids = this.file.runs.add(requests.map((request) => request.run));
    ids.forEach((id, index) => this.enqueue(id, requests[index]));
    return ids;
  }

  /**
   * To be called when runs may have left the file or come back. A deleted search stops, and its best result waits for an
   * undo. Any other unfinished run starts again then.
   */
  followFile(): void {
    for (const [id, entry] of this.entries) {
      if (this.file.runs.has(id)) continue;
      entry.wasDeleted = true;
      if (entry.worker && entry.request.keepsBest) this.askToStop(entry);
      else this.startAgain(id, entry);
    }
    for (const [id, resume] of [...this.shelved]) if (this.file.runs.has(id) && this.shelved.delete(id)) resume();
  }

  /** A search under way ends with its best result, and an import without its proof. Any other run is cancelled. */
  stop(ids: readonly Id[]): void {
    const cancelled: Id[] = [];
    for (const id of ids) {
      const entry = this.entries.get(id);
      if (entry) entry.wasDeleted = false;
      if (entry?.worker && entry.request.keepsBest) this.askToStop(entry);
      else if (entry?.kept) this.finish(id, entry.kept);
      else cancelled.push(id);
    }
    this.cancel(cancelled);
  }

  private cancel(ids: readonly Id[]): void {
    const own = ids.filter((id) => this.entries.has(id));
    if (own.length === 0) return;
    this.file.transaction(() => own.forEach((id) => this.file.runs.mark(id, 'cancelled')));
    for (const id of own) this.abandon(id);
    this.listeners.onChange();
  }

  /** Resolves when nothing is queued or running. */
  drained(): Promise<void> {
    return new Promise((resolve) => (this.entries.size === 0 ? resolve() : this.waiters.push(resolve)));
  }

  /** Resolves when every search under way has stored its best result. Runs that have none will read as interrupted. */
  windDown(): Promise<void> {
    for (const [id, entry] of this.entries) {
      const {
        worker,
        request: { keepsBest },
        kept,
      } = entry;
      entry.wasDeleted = false;
      if (worker && keepsBest) this.askToStop(entry);
      else if (kept) this.write(() => this.finish(id, kept));
      if (!worker || !keepsBest) this.abandon(id);
    }
    return this.drained();
  }

  /** Leaves the unfinished runs as the file has them, where they read as interrupted. */
  close(): void {
    for (const id of this.unfinished) this.abandon(id);
  }

  private enqueue(id: Id, request: RunRequest): void {
    const entry = { request };
    this.entries.set(id, entry);
    this.heartbeat ??= setInterval(() => this.write(() => this.file.writers.beat()), HEARTBEAT_MS).unref();
    this.pool
      .withWorker((worker) => this.perform(id, entry, worker))
      .catch((error: unknown) => this.entries.get(id) === entry && this.fail(id, entry, error));
  }

  private whenInFile(id: Id, work: () => void): void {
    if (this.file.runs.has(id)) work();
    else this.shelved.set(id, work);
  }

  private startAgain(id: Id, { request }: UnfinishedRun): void {
    this.abandon(id);
    this.whenInFile(id, () => {
      this.file.runs.mark(id, 'queued');
      this.enqueue(id, request);
    });
  }

  private askToStop(entry: UnfinishedRun): void {
    entry.stopping = true;
    entry.worker?.stop();
  }

  private async perform(id: Id, entry: UnfinishedRun, worker: Worker): Promise<void> {
    if (this.entries.get(id) !== entry) return;
    entry.worker = worker;
    this.file.runs.mark(id, 'running');
    this.listeners.onChange();
    const onProgress = (progress: JobProgress): void => this.listeners.onProgress({ ...progress, id, pid: worker.pid });
    const keep = (result: RunResult): void => void (entry.kept = result);
    const result = await entry.request.perform(worker, onProgress, keep).finally(() => (entry.worker = undefined));
    if (this.entries.get(id) === entry) this.finish(id, result);
  }

  private finish(id: Id, result: RunResult): void {
    this.whenInFile(id, () => this.file.runs.finish(id, result));
    this.abandon(id);
    this.listeners.onChange();
  }

  private fail(id: Id, entry: UnfinishedRun, error: unknown): void {
    const problem = problemOf(error);
    // A run that is stopped while its source is being read has nothing to keep.
    const isCancelled = entry.stopping && /abort|stopped/i.test(problem.message);
    const mark = (): void =>
      isCancelled ? this.file.runs.mark(id, 'cancelled') : this.file.runs.mark(id, 'failed', problem);
    this.write(() => (isCancelled && entry.wasDeleted ? this.startAgain(id, entry) : this.whenInFile(id, mark)));
    if (this.entries.get(id) === entry) this.forget(id);
    this.listeners.onChange();
  }

  /** A write that no caller waits for. */
  private write(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.listeners.onProblem(problemOf(error));
    }
  }

  private abandon(id: Id): void {
    this.entries.get(id)?.worker?.kill();
    this.forget(id);
  }

  private forget(id: Id): void {
    this.entries.delete(id);
    if (this.entries.size > 0) return;
    clearInterval(this.heartbeat);
    this.heartbeat = undefined;
    for (const resolve of this.waiters.splice(0)) resolve();
  }
}
