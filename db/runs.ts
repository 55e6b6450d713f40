import { counted } from '../engine/support/text.ts';
import type { RevisionKey } from './circuits.ts';
import type { ItemRow } from './items.ts';
import { optionalJson, parseOptional, parseRecord } from './parse.ts';
import {
  type LearnOptionsRecord,
  learnOptionsRecord,
  type MapOptionsRecord,
  mapOptionsRecord,
  type ProblemRecord,
  problemRecord,
  type ReportRecord,
  reportRecord,
  type RunFiguresRecord,
  runFiguresRecord,
} from './records.ts';
import type { Store } from './store.ts';
import type { Writers } from './writers.ts';

/** What a run is made from, and how. */
type RunOrigin =
  | (RevisionKey & { kind: 'map'; options: MapOptionsRecord })
  | (RevisionKey & { kind: 'import' })
  | { kind: 'learn'; exampleSetId: number; options: LearnOptionsRecord };

export interface NewRun {
  name: string;
  origin: RunOrigin;
  version: string;
  repeats?: number;
}

export interface RunResult {
  figures: RunFiguresRecord;
  report: ReportRecord;
  netlist: Uint8Array;
  annotations?: Uint8Array;
  /** Gzipped. */
  certificate?: Uint8Array;
  /** Those that a mapping worked to, where they differ from those that it was started with. */
  options?: MapOptionsRecord;
}

type StoredStatus = 'queued' | 'running' | 'done' | 'failed' | 'cancelled';

export interface StoredRun extends ItemRow, NewRun {
  /** `interrupted` is never written: it is an unfinished run whose program has gone. */
  status: StoredStatus | 'interrupted';
  figures?: RunFiguresRecord;
  problem?: ProblemRecord;
}

interface RunRow extends ItemRow {
  kind: RunOrigin['kind'];
  status: StoredStatus;
  writer: number;
  circuit: number;
  revision: number;
  example_set: number;
  repeats: number | null;
  version: string;
  options: string;
  figures: string | null;
  problem: string | null;
}

export class Runs {
  private readonly store: Store;
  private readonly writers: Writers;

  constructor(store: Store, writers: Writers) {
    this.store = store;
    this.writers = writers;
  }

  /** Adds all of them as queued, or none. */
  add(runs: readonly NewRun[]): number[] {
    this.store.journal.describe(
      `Started ${runs.length === 1 ? `the run ${runs[0].name}` : counted(runs.length, 'run')}`,
    );
    return this.writers.enlisted((writer) =>
      runs.map(({ name, origin, version, repeats }) =>
        this.store.insert('runs', {
          name,
          created: Date.now(),
          kind: origin.kind,
          status: 'queued',
          writer,
          ...(origin.kind === 'learn'
            ? { example_set: origin.exampleSetId }
            : { circuit: origin.circuitId, revision: origin.revision }),
          repeats: repeats ?? null,
          version,
          options: optionalJson(origin.kind === 'import' ? undefined : origin.options),
        }),
      ),
    );
  }

  /** A run that has ended forgets its writer, so that it can be deleted and brought back after that program has left. */
  mark(id: number, status: 'queued' | 'running' | 'cancelled' | 'failed', problem?: ProblemRecord): void {
    const writer = status === 'queued' || status === 'running' ? 'writer' : 'NULL';
    const update = `UPDATE runs SET status = ?, problem = ?, writer = ${writer} WHERE id = ?`;
    this.store.journal.unrecorded(() => this.store.run(update, status, optionalJson(problem), id));
  }

  finish(id: number, { figures, report, netlist, annotations, certificate, options }: RunResult): void {
    this.store.journal.unrecorded(() => {
      const update = `UPDATE runs SET status = 'done', figures = ?, options = coalesce(?, options), writer = NULL
        WHERE id = ?`;
      if (!this.store.run(update, optionalJson(figures), optionalJson(options), id)) return;
      this.store.insert('results', {
        run: id,
        report: JSON.stringify(report),
        netlist,
        annotations: annotations ?? null,
        certificate: certificate ?? null,
      });
    });
  }

  has(id: number): boolean {
    return this.store.all('SELECT id FROM runs WHERE id = ?', id).length > 0;
  }

  list(): StoredRun[] {
    const rows = this.store.all<RunRow>('SELECT * FROM runs ORDER BY id');
    const living = this.writers.living();
    return rows.map((row) => summaryOf(row, living));
  }

  get(id: number): StoredRun {
    return summaryOf(this.store.one<RunRow>(`run ${id}`, 'SELECT * FROM runs WHERE id = ?', id), this.writers.living());
  }

  report(id: number): ReportRecord | undefined {
    const [row] = this.store.all<{ report: string }>('SELECT report FROM results WHERE run = ?', id);
    return row && parseRecord(reportRecord, row.report);
  }

  netlist(id: number): Uint8Array {
    const query = 'SELECT netlist FROM results WHERE run = ?';
    return this.store.one<{ netlist: Uint8Array }>(`netlist for run ${id}`, query, id).netlist;
  }

  /** The certificate that most likely fits a netlist of so many cells: that of the run nearest to it in size. */
  certificateFor(cells: number, circuitId?: number): Uint8Array | undefined {
    const query = `SELECT certificate FROM results JOIN runs ON runs.id = run
      WHERE certificate IS NOT NULL AND circuit = coalesce(?, circuit)
      ORDER BY abs(figures ->> 'cells' - ?), run DESC LIMIT 1`;
    return this.store.all<{ certificate: Uint8Array }>(query, circuitId ?? null, cells)[0]?.certificate;
  }

  annotations(id: number): Uint8Array | undefined {
    const query = 'SELECT annotations FROM results WHERE run = ?';
    return this.store.all<{ annotations: Uint8Array | null }>(query, id)[0]?.annotations ?? undefined;
  }
}

function summaryOf(row: RunRow, living: readonly number[]): StoredRun {
  const { id, name, notes, created, status, version } = row;
  const abandoned = (status === 'queued' || status === 'running') && !living.includes(row.writer);
  return {
    id,
    name,
    notes,
    created,
    version,
    origin: originOf(row),
    status: abandoned ? 'interrupted' : status,
    repeats: row.repeats ?? undefined,
    figures: parseOptional(runFiguresRecord, row.figures),
    problem: parseOptional(problemRecord, row.problem),
  };
}

function originOf({ kind, circuit: circuitId, revision, example_set: exampleSetId, options }: RunRow): RunOrigin {
  if (kind === 'learn') return { kind, exampleSetId, options: parseRecord(learnOptionsRecord, options) };
  if (kind === 'map') return { kind, circuitId, revision, options: parseRecord(mapOptionsRecord, options) };
  return { kind, circuitId, revision };
}
