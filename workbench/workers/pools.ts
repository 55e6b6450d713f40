import { Analyses } from './analyses.ts';
import { WorkerPool } from './pool.ts';
import type { SpawnWorker } from './protocol.ts';

/** Separate queues, so that reading a file waits neither for runs nor for a large BDD. */
export interface Pools {
  runs: WorkerPool;
  builds: WorkerPool;
  files: WorkerPool;
  analyses: Analyses;
}

const FILE_WORKERS = 2;
/** The BDD view asks two questions at once, and the next view must not wait for them. */
const ANALYSIS_WORKERS = 4;

export function createPools(spawn: SpawnWorker, runsAtOnce: number): Pools {
  return {
    runs: new WorkerPool(spawn, runsAtOnce),
    builds: new WorkerPool(spawn, runsAtOnce),
    files: new WorkerPool(spawn, FILE_WORKERS),
    analyses: new Analyses(new WorkerPool(spawn, ANALYSIS_WORKERS)),
  };
}

export function closePools({ runs, builds, files, analyses }: Pools): void {
  for (const pool of [runs, builds, files, analyses]) pool.close();
}
