import { workerLoop } from '../workbench/workers/loop.ts';

// Ctrl-C reaches every process of the terminal's group, but the main process decides what becomes of a run.
process.on('SIGINT', () => undefined);

const receive = workerLoop((message) => process.parentPort.postMessage(message));
process.parentPort.on('message', ({ data }) => receive(data));
