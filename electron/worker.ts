import { workerLoop } from '../workbench/workers/loop.ts';

const receive = workerLoop((message) => process.parentPort.postMessage(message));
process.parentPort.on('message', ({ data }) => receive(data));
