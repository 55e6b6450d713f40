import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { TaskPool } from '../engine/flow/pool.ts';
import type { Problem, Task, TaskResult } from '../engine/flow/tasks.ts';

/** A worker's first message from each pool. */
export interface WorkerSetup {
  problem: Problem;
  /** Shared with every worker, which ends its task once this is not 0. */
  stop: Int32Array;
}

/** Workers of closed pools. A later pool takes them over, with the code that they have compiled. */
const spareWorkers: Worker[] = [];

/** Runs the search's tasks on up to `size` threads, each started when it is first needed. */
export function threadPool(size: number, problem: Problem, signal: AbortSignal | undefined): TaskPool {
  const setup: WorkerSetup = { problem, stop: new Int32Array(new SharedArrayBuffer(4)) };
  const workers: Worker[] = [];
  const idle: Worker[] = [];
  const waiting: ((worker: Worker) => void)[] = [];
  const stop = (): void => void Atomics.store(setup.stop, 0, 1);
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);

  function acquire(): Worker | Promise<Worker> {
    if (idle.length > 0 || workers.length === size)
      return idle.pop() ?? new Promise((resolve) => waiting.push(resolve));
    const worker = spareWorkers.pop() ?? new Worker(new URL('search-worker.cjs', import.meta.url));
    worker.ref();
    worker.postMessage(setup);
    workers.push(worker);
    return worker;
  }

  async function run(task: Task): Promise<TaskResult> {
    const worker = await acquire();
    worker.postMessage(task);
    const [result] = (await once(worker, 'message')) as [TaskResult];
    const next = waiting.shift();
    if (next) next(worker);
    else idle.push(worker);
    return result;
  }

  function close(): void {
    signal?.removeEventListener('abort', stop);
    for (const worker of workers) {
      if (idle.includes(worker)) worker.unref();
      else void worker.terminate();
    }
    spareWorkers.push(...idle.splice(0));
  }

  return { size, run, close };
}
