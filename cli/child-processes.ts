import { fork } from 'node:child_process';
import type { SpawnWorker } from '../workbench/workers/protocol.ts';

/** Workers as child processes, so that one which runs out of memory takes no other with it. */
export function childProcesses(script: string, execArgv: string[] = []): SpawnWorker {
  return ({ onMessage, onStderr, onExit }) => {
    const child = fork(script, { execArgv, serialization: 'advanced', stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
    child.stderr?.setEncoding('utf8').on('data', onStderr);
    child.on('message', onMessage);
    child.on('error', (error) => onExit(error.message));
    child.on('close', (status, signal) => onExit(signal ?? status ?? 0));
    return {
      pid: () => child.pid,
      // Sending fails only to a dead child, whose exit gives the better reason.
      send: (message) => child.send(message, () => undefined),
      kill: () => child.kill('SIGKILL'),
    };
  };
}
