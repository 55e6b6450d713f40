import { createHash } from 'node:crypto';
import { serialize } from 'node:v8';
import { LimitError } from '../../engine/support/errors.ts';
import type { WorkerPool } from './pool.ts';
import type { JobInput, JobName, JobOutput } from './protocol.ts';
import type { Worker } from './worker.ts';

const MOST_REMEMBERED = 32;
/** A job watches its own budget. This limit catches the steps that cannot, by ending the worker. */
const LONGEST_SECONDS = 45;

interface Question {
  key: string;
  worker?: Worker;
  /** The user stopped it, or a later question of the same job has taken its place. */
  dropped: boolean;
}

/**
 * Slow questions whose answers a user looks at one at a time. Answers are remembered, so going back to a view is free,
 * and a new question ends an unanswered one of the same job, so clicking through outputs builds no backlog.
 */
export class Analyses {
  private readonly pool: WorkerPool;
  private readonly answers = new Map<string, Promise<unknown>>();
  private readonly open = new Map<JobName, Question>();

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

  /** Ends every unanswered question. Each can be asked again. */
  stop(): void {
    for (const job of this.open.keys()) this.drop(job);
  }

  close(): void {
    this.pool.close();
  }

  private async ask<N extends JobName>(job: N, input: JobInput<N>, key: string): Promise<JobOutput<N>> {
    this.drop(job);
    const question: Question = { key, dropped: false };
    this.open.set(job, question);
    try {
      return await this.pool.withWorker((worker) => {
        if (question.dropped) throw new LimitError('the work was cancelled');
        question.worker = worker;
        const overdue = new LimitError(`there was no answer within ${LONGEST_SECONDS} seconds`);
        const timer = setTimeout(() => worker.kill(overdue), 1000 * LONGEST_SECONDS);
        return worker.run(job, input).finally(() => {
          clearTimeout(timer);
          question.worker = undefined;
        });
      });
    } catch (error) {
      if (!question.dropped) this.answers.delete(key);
      throw error;
    } finally {
      if (!question.dropped) this.open.delete(job);
    }
  }

  private drop(job: JobName): void {
    const question = this.open.get(job);
    if (!question) return;
    this.open.delete(job);
    question.dropped = true;
    question.worker?.kill();
    this.answers.delete(question.key);
  }
}
