import { LimitError } from '../../engine/support/errors.ts';
import type { JobProgress } from '../jobs/hooks.ts';
import { errorOf } from '../problems.ts';
import type { FromWorker, JobInput, JobName, JobOutput, SpawnWorker, WorkerProcess } from './protocol.ts';

const STDERR_KEPT = 16_000;

interface Pending {
  resolve: (output: unknown) => void;
  reject: (error: Error) => void;
  onProgress?: (progress: JobProgress) => void;
}

/** One child process, which does one job at a time. If it dies, that job fails with the reason. */
export class Worker {
  alive = true;
  private readonly process: WorkerProcess;
  private pending: Pending | undefined;
  private stderr = '';

  constructor(spawn: SpawnWorker) {
    this.process = spawn({
      onMessage: (message) => this.receive(message),
      onStderr: (text) => (this.stderr = (this.stderr + text).slice(-STDERR_KEPT)),
      onExit: (cause) => this.end(deathOf(cause, this.stderr)),
    });
  }

  get pid(): number {
    return this.process.pid() ?? 0;
  }

  run<N extends JobName>(job: N, input: JobInput<N>, onProgress?: Pending['onProgress']): Promise<JobOutput<N>> {
    return new Promise((resolve, reject) => {
      this.pending = { resolve: resolve as Pending['resolve'], reject, onProgress };
      this.process.send({ job, input });
    });
  }

  /** Asks the job to finish with what it has. */
  stop(): void {
    if (this.pending) this.process.send('stop');
  }

  kill(reason = new LimitError('the work was cancelled')): void {
    if (this.alive) this.process.kill();
    this.end(reason);
  }

  private receive(message: FromWorker): void {
    const { pending } = this;
    if ('progress' in message) return pending?.onProgress?.(message.progress);
    this.pending = undefined;
    if ('output' in message) return pending?.resolve(message.output);
    pending?.reject(errorOf(message.problem));
    // After a fault, a WebAssembly module's memory may be in any state.
    if (message.problem.kind === 'fault') this.kill();
  }

  private end(error: Error): void {
    this.alive = false;
    this.pending?.reject(error);
    this.pending = undefined;
  }
}

function deathOf(cause: string | number, stderr: string): Error {
  if (/out of memory|OOM|Allocation failed/.test(stderr)) return new LimitError('the worker ran out of memory');
  if (cause === 'SIGKILL') return new LimitError('the worker was killed, perhaps by the system for lack of memory');
  const lastError = stderr.match(/^\w*Error\b.*/gm)?.at(-1);
  const how = typeof cause === 'number' ? `exit status ${cause}` : cause;
  return new Error(`the worker crashed or was killed (${how})${lastError ? `: ${lastError}` : ''}`);
}
