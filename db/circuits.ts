import { createHash } from 'node:crypto';
import { InputError } from '../engine/support/errors.ts';
import type { ItemRow } from './items.ts';
import { damaged, optionalJson, parseOptional, parseRecord } from './parse.ts';
import {
  type BoardRecord,
  boardRecord,
  type CircuitFiguresRecord,
  circuitFiguresRecord,
  type DescriptionRecord,
  descriptionRecord,
  type LastReadRecord,
  lastReadRecord,
  type ProblemRecord,
  problemRecord,
  type ReadSettingsRecord,
  readSettingsRecord,
} from './records.ts';
import type { Store } from './store.ts';

export interface StoredFile {
  name: string;
  bytes: Uint8Array;
}

/** All that a circuit is read from. */
export interface CircuitSource {
  files: StoredFile[];
  care?: StoredFile;
  settings: ReadSettingsRecord;
}

/** The logic is kept beside its source, so that a later release's reader cannot change a revision. */
export interface ReadCircuit {
  figures: CircuitFiguresRecord;
  description: DescriptionRecord;
  logic: Uint8Array;
}

export type RevisionContent = ReadCircuit | { problem: ProblemRecord };

export interface RevisionKey {
  circuitId: number;
  revision: number;
}

interface StoredCircuit extends ItemRow {
  revision: number;
  figures?: CircuitFiguresRecord;
  problem?: ProblemRecord;
  learnedFrom?: number;
  board?: BoardRecord;
}

interface StoredRevision {
  revision: number;
  made?: number;
  cause?: string;
  readable: boolean;
}

interface CircuitRow extends ItemRow {
  revision: number;
  figures: string | null;
  problem: string | null;
  learned_from: number | null;
  board: string | null;
}

const REVISIONS = 'circuits JOIN revisions ON circuit = id';
const SUMMARIES = `SELECT id, name, notes, created, learned_from, board, revision, figures, problem FROM ${REVISIONS}`;
const LATEST = `(SELECT max(revision) FROM revisions WHERE circuit = id)`;

export class Circuits {
  private readonly store: Store;

  constructor(store: Store) {
    this.store = store;
  }

  add(name: string, source: CircuitSource, reading: RevisionContent, learnedFrom?: number): RevisionKey {
    return this.store.transaction(() => {
      const id = this.store.insert('circuits', { name, created: Date.now(), learned_from: learnedFrom ?? null });
      this.store.journal.describe(`Added ${name}`);
      return this.insertRevision({ circuitId: id, revision: 1 }, source, reading, 'Added');
    });
  }

  revise(id: number, source: CircuitSource, reading: RevisionContent, cause?: string): RevisionKey {
    return this.store.transaction(() => {
      const { name, revision } = this.get(id);
      this.store.journal.describe(`${cause ?? 'Made a revision'} in ${name}`);
      return this.insertRevision({ circuitId: id, revision: revision + 1 }, source, reading, cause);
    });
  }

  /** Makes the next revision a copy of an earlier one, with the logic as it was read then. */
  restore(key: RevisionKey): RevisionKey {
    const { figures, problem } = this.get(key.circuitId, key.revision);
    const description = this.description(key);
    const content = figures && description ? { figures, description, logic: this.logic(key) } : problem && { problem };
    if (!content) throw damaged(`revision ${key.revision} has neither logic nor an error`);
    return this.revise(key.circuitId, this.source(key), content, `Restored revision ${key.revision}`);
  }

  /** Oldest first. */
  revisions(id: number): StoredRevision[] {
    const query = `SELECT revision, made, cause, problem FROM ${REVISIONS} WHERE id = ? ORDER BY revision`;
    type Row = { revision: number; made: number | null; cause: string | null; problem: string | null };
    return this.store.all<Row>(query, id).map(({ revision, made, cause, problem }) => ({
      revision,
      made: made ?? undefined,
      cause: cause ?? undefined,
      readable: problem === null,
    }));
  }

  /** The key to the files that a circuit follows, for each that has one. `version` changes with the circuit or its link. */
  links(): Map<number, { key: string; version: string }> {
    const query = `SELECT id, link, digest, last_read FROM ${REVISIONS} WHERE link IS NOT NULL AND revision = ${LATEST}`;
    const rows = this.store.all<{ id: number; link: string; digest: string; last_read: string | null }>(query);
    return new Map(
      rows.map(({ id, link, digest, last_read }) => [id, { key: link, version: [link, digest, last_read].join() }]),
    );
  }

  lastRead(id: number): LastReadRecord {
    const { text } = this.store.one<{ text: string | null }>(
      `circuit ${id}`,
      'SELECT last_read AS text FROM circuits WHERE id = ?',
      id,
    );
    return parseOptional(lastReadRecord, text) ?? { digests: {}, settings: {}, modules: [] };
  }

  setLastRead(id: number, lastRead: LastReadRecord): void {
    this.store.run('UPDATE circuits SET last_read = ? WHERE id = ?', JSON.stringify(lastRead), id);
  }

  setBoard(id: number, board: BoardRecord): void {
    this.store.run('UPDATE circuits SET board = ? WHERE id = ?', JSON.stringify(board), id);
    this.store.journal.describe(`Changed the board of ${this.get(id).name}`);
  }

  setLink(id: number, link: string | null): void {
    this.store.run('UPDATE circuits SET link = ? WHERE id = ?', link, id);
    this.store.journal.describe(`${link === null ? 'Unlinked' : 'Linked'} ${this.get(id).name}`);
  }

  /** Each at its latest revision. */
  list(): StoredCircuit[] {
    return this.store.all<CircuitRow>(`${SUMMARIES} WHERE revision = ${LATEST} ORDER BY id`).map(summaryOf);
  }

  get(id: number, revision?: number): StoredCircuit {
    const missing = revision === undefined ? `circuit ${id}` : `revision ${revision} of circuit ${id}`;
    const query = `${SUMMARIES} WHERE id = ? AND revision = coalesce(?, ${LATEST})`;
    return summaryOf(this.store.one<CircuitRow>(missing, query, id, revision ?? null));
  }

  /** A readable revision that was made from the same bytes and settings, whatever the files were called. */
  find(source: CircuitSource): RevisionKey | undefined {
    const query = `SELECT id AS circuitId, revision FROM ${REVISIONS} WHERE digest = ? AND problem IS NULL`;
    return this.store.all<RevisionKey>(`${query} ORDER BY id, revision DESC`, digestOf(source))[0];
  }

  source(key: RevisionKey): CircuitSource {
    const query = 'SELECT role, name, bytes FROM sources WHERE circuit = ? AND revision = ? ORDER BY position';
    const rows = this.store.all<StoredFile & { role: string }>(query, key.circuitId, key.revision);
    const withRole = (wanted: string): StoredFile[] =>
      rows.filter(({ role }) => role === wanted).map(({ name, bytes }) => ({ name, bytes }));
    const settings = parseRecord(readSettingsRecord, this.column<string>(key, 'settings'));
    return { files: withRole('source'), care: withRole('care')[0], settings };
  }

  description(key: RevisionKey): DescriptionRecord | undefined {
    return parseOptional(descriptionRecord, this.column<string | null>(key, 'description'));
  }

  /** Throws the reader's error for a revision that has none. */
  logic(key: RevisionKey): Uint8Array {
    const { problem } = this.get(key.circuitId, key.revision);
    if (problem) throw new InputError(problem.message, problem);
    return this.column<Uint8Array>(key, 'logic');
  }

  private column<T>({ circuitId, revision }: RevisionKey, name: string): T {
    const query = `SELECT ${name} AS value FROM revisions WHERE circuit = ? AND revision = ?`;
    return this.store.one<{ value: T }>(`circuit ${circuitId}`, query, circuitId, revision).value;
  }

  private insertRevision(
    key: RevisionKey,
    source: CircuitSource,
    reading: RevisionContent,
    cause?: string,
  ): RevisionKey {
    const place = { circuit: key.circuitId, revision: key.revision };
    const read = 'logic' in reading ? reading : undefined;
    this.store.insert('revisions', {
      ...place,
      made: Date.now(),
      cause: cause ?? null,
      digest: digestOf(source),
      settings: JSON.stringify(source.settings),
      figures: optionalJson(read?.figures),
      problem: optionalJson('problem' in reading ? reading.problem : undefined),
      description: optionalJson(read?.description),
      logic: read?.logic ?? null,
    });
    filesOf(source).forEach((file, position) => this.store.insert('sources', { ...place, position, ...file }));
    return key;
  }
}

function summaryOf({ learned_from, board, figures, problem, ...row }: CircuitRow): StoredCircuit {
  return {
    ...row,
    figures: parseOptional(circuitFiguresRecord, figures),
    problem: parseOptional(problemRecord, problem),
    learnedFrom: learned_from ?? undefined,
    board: parseOptional(boardRecord, board),
  };
}

function filesOf({ files, care }: CircuitSource): (StoredFile & { role: string })[] {
  const sources = files.map(({ name, bytes }) => ({ role: 'source', name, bytes }));
  return care ? [...sources, { role: 'care', name: care.name, bytes: care.bytes }] : sources;
}

function digestOf(source: CircuitSource): string {
  const {
    format,
    encoding,
    top,
    parameters = {},
    defines = {},
    inputs,
    unlisted = 'free',
    tieUndriven = false,
    reader,
    libraries = [],
    columns,
    empty,
    meantFiles,
  } = source.settings;
  const assignments = [parameters, defines].map((values) => Object.entries(values).sort());
  const hash = createHash('sha256').update(
    JSON.stringify([format, encoding, top, assignments, inputs, unlisted, tieUndriven, ...(reader ? [reader] : [])]),
  );
  // Later settings count only where they are given, so that earlier digests hold.
  if (columns ?? empty ?? meantFiles)
    hash.update(JSON.stringify([Object.entries(columns ?? {}).sort(), empty, meantFiles]));
  for (const { role, name, bytes } of filesOf(source))
    hash.update(`${libraries.includes(name) ? 'library' : role} ${bytes.length}\n`).update(bytes);
  return hash.digest('hex');
}
