import type { RunProgress } from '../api.ts';

export type JobProgress = Omit<RunProgress, 'id' | 'pid'>;

/** What a long job is given beside its input. */
export interface JobHooks {
  signal: AbortSignal;
  onProgress: (progress: JobProgress) => void;
}
