import { optionalJson, parseOptional, parseRecord } from './parse.ts';
import {
  type BoardRecord,
  boardRecord,
  type BuildFiguresRecord,
  buildFiguresRecord,
  type ProblemRecord,
  problemRecord,
} from './records.ts';
import type { Store } from './store.ts';

interface StoredBuild {
  id: number;
  runId: number;
  created: number;
  board: BoardRecord;
  figures?: BuildFiguresRecord;
  problem?: ProblemRecord;
}

export type BuildOutcome = Pick<StoredBuild, 'figures' | 'problem'> & { bitstream?: Uint8Array };

interface BuildRow {
  id: number;
  run: number;
  created: number;
  board: string;
  figures: string | null;
  problem: string | null;
}

/** Runs that were placed and routed. Each keeps its own copy of the board. */
export class Builds {
  private readonly store: Store;

  constructor(store: Store) {
    this.store = store;
  }

  add(run: number, board: BoardRecord, log: string, { figures, problem, bitstream }: BuildOutcome): number {
    const outcome = { figures: optionalJson(figures), problem: optionalJson(problem), bitstream: bitstream ?? null };
    const { name } = this.store.one<{ name: string }>(`run ${run}`, 'SELECT name FROM runs WHERE id = ?', run);
    this.store.journal.describe(`Built ${name}`);
    return this.store.insert('builds', { run, created: Date.now(), board: JSON.stringify(board), log, ...outcome });
  }

  /** Oldest first. */
  list(): StoredBuild[] {
    const rows = this.store.all<BuildRow>('SELECT id, run, created, board, figures, problem FROM builds ORDER BY id');
    return rows.map(({ id, run, created, board, figures, problem }) => ({
      id,
      runId: run,
      created,
      board: parseRecord(boardRecord, board),
      figures: parseOptional(buildFiguresRecord, figures),
      problem: parseOptional(problemRecord, problem),
    }));
  }

  log(id: number): string {
    return this.store.one<{ log: string }>(`build ${id}`, 'SELECT log FROM builds WHERE id = ?', id).log;
  }

  bitstream(id: number): { run: number; bitstream: Uint8Array } {
    return this.store.one(
      `bitstream for build ${id}`,
      'SELECT run, bitstream FROM builds WHERE id = ? AND bitstream IS NOT NULL',
      id,
    );
  }
}
