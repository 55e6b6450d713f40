import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { TaskPool } from '../engine/flow/pool.ts';
import type { Problem, Task, TaskResult } from '../engine/flow/tasks.ts';

export interface WorkerSetup {
  problem: Problem;
  /** Shared with every worker, which ends its task once this is not 0. */
  stop: Int32Array;
}

/** Runs the search's tasks on up to `size` threads, each started when it is first needed. */
export function threadPool(size: number, problem: Problem, signal: AbortSignal | undefined): TaskPool {
  const setup: WorkerSetup = { problem, stop: new Int32Array(new SharedArrayBuffer(4)) };
  const workers: Worker[] = [];
  const idle: Worker[] = [];
  const waiting: ((worker: Worker) => void)[] = [];
  signal?.addEventListener('abort', () => Atomics.store(setup.stop, 0, 1));

  function acquire(): Worker | Promise<Worker> {
    if (idle.length > 0 || workers.length === size)
      return idle.pop() ?? new Promise((resolve) => waiting.push(resolve));
    const worker = new Worker(new URL('search-worker.cjs', import.meta.url), { workerData: setup });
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

  return { size, run, close: () => workers.forEach((worker) => void worker.terminate()) };
}
