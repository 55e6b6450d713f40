import { parentPort, workerData } from 'node:worker_threads';
import { type Task, TaskRunner } from '../engine/flow/tasks.ts';
import { Aig } from '../engine/network/aig.ts';
import type { WorkerSetup } from './search-pool.ts';

const { problem, stop } = workerData as WorkerSetup;
// The graph has crossed as its fields alone.
problem.specification.aig = Object.assign(new Aig(0), problem.specification.aig);
const runner = new TaskRunner(problem, () => Atomics.load(stop, 0) !== 0);

parentPort?.on('message', async (task: Task) => parentPort?.postMessage(await runner.run(task)));
