import { workerLoop } from '../workbench/workers/loop.ts';

// Ctrl-C reaches every process of the terminal's group, but the parent decides what becomes of a run.
process.on('SIGINT', () => undefined);
process.on('disconnect', () => process.exit());
process.on(
  'message',
  workerLoop((message) => process.connected && process.send?.(message)),
);
