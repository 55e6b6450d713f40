import type { PoolFactory } from '../../engine/flow/pool.ts';
import type { RunProgress } from '../api.ts';

export type JobProgress = Omit<RunProgress, 'id' | 'pid'>;

/** What a long job is given beside its input. */
export interface JobHooks {
  signal: AbortSignal;
  onProgress: (progress: JobProgress) => void;
  /** Gives a search so many threads, where the host has threads. */
  threads?: (count: number) => PoolFactory;
}
