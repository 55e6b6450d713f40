import { createHash } from 'node:crypto';
import { serialize } from 'node:v8';
import { LimitError } from '../../engine/support/errors.ts';
import type { WorkerPool } from './pool.ts';
import type { JobInput, JobName, JobOutput } from './protocol.ts';
import type { Worker } from './worker.ts';

const MOST_REMEMBERED = 32;

interface Request {
  key: string;
  worker?: Worker;
  /** A later request of the same job has taken its place. */
  dropped: boolean;
}

/**
 * Slow questions whose answers a user looks at one at a time. Answers are remembered, so going back to a view is free,
 * and a new question ends an unanswered one of the same job, so clicking through outputs builds no backlog.
 */
export class Analyses {
  private readonly pool: WorkerPool;
  private readonly answers = new Map<string, Promise<unknown>>();
  private readonly open = new Map<JobName, Request>();

  constructor(pool: WorkerPool) {
    this.pool = pool;
  }

  run<N extends JobName>(job: N, input: JobInput<N>): Promise<JobOutput<N>> {
    const key = createHash('sha256')
      .update(serialize([job, input]))
      .digest('hex');
    const answer = (this.answers.get(key) as Promise<JobOutput<N>> | undefined) ?? this.ask(job, input, key);
    this.answers.delete(key);
    this.answers.set(key, answer);
    if (this.answers.size > MOST_REMEMBERED) this.answers.delete([...this.answers.keys()][0]);
    return answer;
  }

  close(): void {
    this.pool.close();
  }

  private async ask<N extends JobName>(job: N, input: JobInput<N>, key: string): Promise<JobOutput<N>> {
    this.drop(job);
    const request: Request = { key, dropped: false };
    this.open.set(job, request);
    try {
      return await this.pool.withWorker((worker) => {
        if (request.dropped) throw new LimitError('the work was cancelled');
        request.worker = worker;
        return worker.run(job, input).finally(() => (request.worker = undefined));
      });
    } catch (error) {
      if (!request.dropped) this.answers.delete(key);
      throw error;
    } finally {
      if (!request.dropped) this.open.delete(job);
    }
  }

  private drop(job: JobName): void {
    const request = this.open.get(job);
    if (!request) return;
    request.dropped = true;
    request.worker?.kill();
    this.answers.delete(request.key);
  }
}
