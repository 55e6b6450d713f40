import { eventLoopTurn } from '../support/event-loop.ts';
import type { Problem, Task, TaskResult } from './tasks.ts';

/** Somewhere to run tasks: this thread, or a host's worker threads. */
export interface TaskPool {
  /** How many tasks it can run at once. */
  size: number;
  run(task: Task): Promise<TaskResult>;
  close(): void;
}

/** Makes a pool whose tasks end soon after the signal fires. */
export type PoolFactory = (problem: Problem, signal: AbortSignal | undefined) => Promise<TaskPool>;

/** Runs one task after another, and lets the event loop turn between them. */
export function localPool(run: (task: Task) => Promise<TaskResult>): TaskPool {
  let last: Promise<unknown> = Promise.resolve();
  return {
    size: 1,
    run: (task) => (last = last.then(eventLoopTurn).then(() => run(task))) as Promise<TaskResult>,
    close: () => undefined,
  };
}
