import type { PoolFactory } from '../../engine/flow/pool.ts';
import type { RunProgress, Try } from '../api.ts';

export type JobProgress = Omit<RunProgress, 'id' | 'pid'> & {
  /** Of a build: the tries that are done, and the process of the tool that is running. */
  build?: { tries?: Try[]; tool?: number };
};

/** What a long job is given beside its input. */
export interface JobHooks {
  signal: AbortSignal;
  onProgress: (progress: JobProgress) => void;
  /** Gives a search so many threads, where the host has threads. */
  threads?: (count: number) => PoolFactory;
}
