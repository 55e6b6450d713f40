import { utilityProcess } from 'electron';
import type { SpawnWorker } from '../workbench/workers/protocol.ts';

export function utilityProcesses(script: string): SpawnWorker {
  return ({ onMessage, onStderr, onExit }) => {
    const child = utilityProcess.fork(script, [], {
      serviceName: 'Caremap worker',
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    child.stderr?.on('data', (chunk) => onStderr(`${chunk}`));
    child.on('message', onMessage);
    // V8 ends the process this way when its heap is full. The exit follows.
    child.on('error', (_, location) => onStderr(`FatalError: ${location}\n`));
    child.on('exit', onExit);
    return {
      pid: () => child.pid,
      send: (message) => child.postMessage(message),
      // A process that has not started yet cannot be killed.
      kill: () => child.kill() || child.once('spawn', () => child.kill()),
    };
  };
}
