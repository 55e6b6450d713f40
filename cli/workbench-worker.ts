import { workerLoop } from '../workbench/workers/loop.ts';

// Ctrl-C and a closing terminal reach every process of its group, but the parent decides what becomes of a run.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
process.on('disconnect', () => process.exit());
process.on(
  'message',
  workerLoop(
    (message) => process.connected && process.send?.(message),
    (count) => async (problem, signal) => (await import('./search-pool.ts')).threadPool(count, problem, signal),
  ),
);
