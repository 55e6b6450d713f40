import { z } from 'zod';
import { unpackText } from './decode.ts';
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
  hasChip: boolean;
}

const count = z.int().nonnegative();
const time = z.number();

const routedPath = z.object({
  end: z.string(),
  hops: z.array(z.object({ signal: count, delay: time, arrival: time, fanout: count })).min(1),
  setup: time,
  period: time,
});

/** Where a build's cells lie, and its routed paths. */
const chipRecord = z.object({
  ...{ width: count, height: count, rowsRise: z.boolean(), margin: count, places: count },
  ...{ blockColumns: z.array(count), blockRows: z.array(count) },
  cells: z.array(
    z.object({
      name: z.string(),
      type: z.string(),
      x: count,
      y: count,
      place: count.optional(),
      signals: z.array(count),
      block: count.optional(),
    }),
  ),
  timing: z.array(
    z.object({
      ...{ clock: z.string().optional(), period: time, target: z.number().optional() },
      ...{ paths: z.array(routedPath), endpointPeriods: z.array(time), endCells: z.array(z.int()) },
    }),
  ),
});

export type BuildOutcome = Pick<StoredBuild, 'figures' | 'problem'> & { bitstream?: Uint8Array; chip?: Uint8Array };

interface BuildRow {
  id: number;
  run: number;
  created: number;
  board: string;
  figures: string | null;
  problem: string | null;
  has_chip: number;
}

/** Runs that were placed and routed. Each keeps its own copy of the board. */
export class Builds {
  private readonly store: Store;

  constructor(store: Store) {
    this.store = store;
  }

  add(run: number, board: BoardRecord, log: string, { figures, problem, bitstream, chip }: BuildOutcome): number {
    const outcome = {
      figures: optionalJson(figures),
      problem: optionalJson(problem),
      bitstream: bitstream ?? null,
      chip: chip ?? null,
    };
    const { name } = this.store.one<{ name: string }>(`run ${run}`, 'SELECT name FROM runs WHERE id = ?', run);
    this.store.journal.describe(`Built ${name}`);
    return this.store.insert('builds', { run, created: Date.now(), board: JSON.stringify(board), log, ...outcome });
  }

  /** Oldest first. */
  list(): StoredBuild[] {
    const rows = this.store.all<BuildRow>(
      'SELECT id, run, created, board, figures, problem, chip IS NOT NULL AS has_chip FROM builds ORDER BY id',
    );
    return rows.map(({ id, run, created, board, figures, problem, has_chip }) => ({
      id,
      runId: run,
      created,
      board: parseRecord(boardRecord, board),
      figures: parseOptional(buildFiguresRecord, figures),
      problem: parseOptional(problemRecord, problem),
      hasChip: has_chip === 1,
    }));
  }

  log(id: number): string {
    return this.store.one<{ log: string }>(`build ${id}`, 'SELECT log FROM builds WHERE id = ?', id).log;
  }

  chip(id: number): z.infer<typeof chipRecord> {
    const query = 'SELECT chip FROM builds WHERE id = ? AND chip IS NOT NULL';
    return parseRecord(
      chipRecord,
      unpackText(this.store.one<{ chip: Uint8Array }>(`floorplan for build ${id}`, query, id).chip),
    );
  }

  bitstream(id: number): { run: number; bitstream: Uint8Array } {
    return this.store.one(
      `bitstream for build ${id}`,
      'SELECT run, bitstream FROM builds WHERE id = ? AND bitstream IS NOT NULL',
      id,
    );
  }
}
