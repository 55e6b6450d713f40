import type { JobHooks } from '../jobs/hooks.ts';
import { JOBS } from '../jobs/jobs.ts';
import { problemOf } from '../problems.ts';
import type { FromWorker, ToWorker } from './protocol.ts';

/** A worker's side of the protocol: gives the handler for its messages. The pool sends one job at a time. */
export function workerLoop(
  send: (message: FromWorker) => void,
  threads?: JobHooks['threads'],
): (message: ToWorker) => Promise<void> {
  let current = new AbortController();
  return async (message) => {
    if (message === 'stop') return current.abort();
    current = new AbortController();
    const hooks: JobHooks = { signal: current.signal, onProgress: (progress) => send({ progress }), threads };
    const job = JOBS[message.job] as (input: unknown, hooks: JobHooks) => unknown;
    try {
      send({ output: await job(message.input, hooks) });
    } catch (error) {
      send({ problem: problemOf(error) });
    }
  };
}
