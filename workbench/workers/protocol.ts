import type { Problem } from '../api.ts';
import type { JobProgress } from '../jobs/hooks.ts';
import type { Jobs } from '../jobs/jobs.ts';

export type JobName = keyof Jobs;
export type JobInput<N extends JobName> = Parameters<Jobs[N]>[0];
export type JobOutput<N extends JobName> = Awaited<ReturnType<Jobs[N]>>;

export type ToWorker = { job: JobName; input: unknown } | 'stop';
export type FromWorker = { progress: JobProgress } | { output: unknown } | { problem: Problem };

/** A child process, whichever way the host starts one. Messages are structured clones. */
export interface WorkerProcess {
  pid: () => number | undefined;
  send: (message: ToWorker) => void;
  kill: () => void;
}

interface WorkerListeners {
  onMessage: (message: FromWorker) => void;
  onStderr: (text: string) => void;
  /** With the signal's name or the exit status. */
  onExit: (cause: string | number) => void;
}

export type SpawnWorker = (listeners: WorkerListeners) => WorkerProcess;
