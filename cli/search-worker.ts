import { parentPort } from 'node:worker_threads';
import { type Task, TaskRunner } from '../engine/flow/tasks.ts';
import { Aig } from '../engine/network/aig.ts';
import type { WorkerSetup } from './search-pool.ts';

let runner: TaskRunner;

parentPort?.on('message', async (message: WorkerSetup | Task) => {
  if ('step' in message) return parentPort?.postMessage(await runner.run(message));
  const { problem, stop } = message;
  // The graph has crossed as its fields alone.
  problem.specification.aig = Object.assign(new Aig(0), problem.specification.aig);
  runner = new TaskRunner(problem, () => Atomics.load(stop, 0) !== 0);
});
