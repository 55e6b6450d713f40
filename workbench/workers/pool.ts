import type { JobInput, JobName, JobOutput, SpawnWorker } from './protocol.ts';
import { Worker } from './worker.ts';

/** An idle worker starts the next job warm, and gives its memory back after this long. */
const IDLE_MS = 30_000;

/** A queue of work in front of a limited number of processes, which start as they are needed. */
export class WorkerPool {
  private readonly spawn: SpawnWorker;
  private readonly size: number;
  private readonly waiting: (() => void)[] = [];
  private readonly busy = new Set<Worker>();
  private readonly idle = new Map<Worker, NodeJS.Timeout>();
  private closed = false;

  constructor(spawn: SpawnWorker, size: number) {
    this.spawn = spawn;
    this.size = size;
  }

  /** Lends a worker when one is free, first come first served. */
  withWorker<T>(work: (worker: Worker) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.waiting.push(() => this.lend(work).then(resolve, reject));
      this.advance();
    });
  }

  run<N extends JobName>(job: N, input: JobInput<N>): Promise<JobOutput<N>> {
    return this.withWorker((worker) => worker.run(job, input));
  }

  close(): void {
    this.closed = true;
    for (const worker of [...this.busy, ...this.idle.keys()]) this.retire(worker);
    for (const start of this.waiting.splice(0)) start();
  }

  private advance(): void {
    while (this.waiting.length > 0 && this.busy.size < this.size) this.waiting.shift()?.();
  }

  private async lend<T>(work: (worker: Worker) => Promise<T>): Promise<T> {
    if (this.closed) throw new Error('the workbench is closing');
    const worker = this.takeIdle() ?? new Worker(this.spawn);
    this.busy.add(worker);
    try {
      return await work(worker);
    } finally {
      this.busy.delete(worker);
      if (worker.alive)
        this.idle.set(
          worker,
          setTimeout(() => this.retire(worker), IDLE_MS),
        );
      this.advance();
    }
  }

  private takeIdle(): Worker | undefined {
    for (const [worker, timer] of this.idle) {
      clearTimeout(timer);
      this.idle.delete(worker);
      if (worker.alive) return worker;
    }
    return undefined;
  }

  private retire(worker: Worker): void {
    clearTimeout(this.idle.get(worker));
    this.idle.delete(worker);
    worker.kill();
  }
}
