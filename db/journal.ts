import { InputError } from '../engine/support/errors.ts';

export type Value = string | number | Uint8Array | null;

/** What a journal needs of the store that it belongs to. */
interface Store {
  all<Row>(sql: string, ...values: Value[]): Row[];
  run(sql: string, ...values: Value[]): number;
  script(sql: string): void;
  transaction(work: () => void): void;
  transactionUnlessConflict(work: () => boolean): boolean;
}

/** The writes that are undone together. */
export interface Step {
  /** A journal never uses a number twice. */
  id: number;
  /** What was done, as in "Deleted adder". */
  title: string;
}

/** A step with its entries, which are those above `after` and up to `last`. */
interface RecordedStep extends Step {
  after: number;
  last: number;
}

/** A row that was written, and what takes the write back. */
interface Entry {
  id: number;
  target: string;
  remedy: 'insert' | 'update' | 'delete';
}

const TABLES = `
  CREATE TEMP TABLE journal_entries (id INTEGER PRIMARY KEY AUTOINCREMENT, target TEXT, remedy TEXT);
  -- An entry has the row's key, and the former value of each column that the write has changed.
  CREATE TEMP TABLE journal_values (entry INTEGER, name TEXT, is_key INTEGER, value);
  CREATE INDEX temp.journal_values_by_entry ON journal_values (entry);`;

const COLUMNS = `SELECT t.name AS owner, c.name, c.pk > 0 AS isKey FROM main.sqlite_schema t, pragma_table_info(t.name) c
  WHERE t.type = 'table' AND t.rootpage > 0 AND t.name NOT IN ('writers', 'sqlite_sequence') AND t.name NOT LIKE 'sqlite_stat%'`;

/** A run gets its result after the step that started it, and that result goes and comes back with the run. */
const FILLED_LATER = 'results';

const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;
const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

function triggersOn(table: string, columns: readonly { name: string; isKey: number }[]): string {
  const differs = (name: string): string => `old.${identifier(name)} IS NOT new.${identifier(name)}`;
  const keep = (name: string, row: string, isKey: number, condition = '1'): string =>
    `INSERT INTO journal_values
     SELECT (SELECT max(id) FROM journal_entries), ${literal(name)}, ${isKey}, ${row}.${identifier(name)} WHERE ${condition};`;
  const trigger = (event: string, remedy: Entry['remedy'], values: string[], condition = '1'): string =>
    `CREATE TEMP TRIGGER ${identifier(`journal ${event} ${table}`)} AFTER ${event} ON main.${identifier(table)} WHEN ${condition}
     BEGIN INSERT INTO journal_entries (target, remedy) VALUES (${literal(table)}, '${remedy}'); ${values.join('')} END;`;
  const key = columns.filter(({ isKey }) => isKey).map(({ name }) => keep(name, 'new', 1));
  const whole = columns.map(({ name }) => keep(name, 'old', 0));
  const changed = columns.map(({ name }) => keep(name, 'old', 0, differs(name)));
  return [
    trigger('INSERT', 'delete', key),
    trigger('DELETE', 'insert', whole),
    trigger('UPDATE', 'update', [...key, ...changed], columns.map(({ name }) => differs(name)).join(' OR ')),
  ].join('\n');
}

/**
 * Undo and redo. Triggers on every table note how to take each write back, so a new table or column needs nothing here.
 * Undoing a step is itself noted, and that is its redo. The notes are in temporary tables, so they hold only this
 * program's writes, and nothing that was deleted stays in the project's file.
 */
export class Journal {
  private readonly store: Store;
  private readonly steps = { undo: [] as RecordedStep[], redo: [] as RecordedStep[] };
  private isRecording = false;
  /** The last entry that belongs to a step. */
  private recorded = 0;
  private stepCount = 0;
  private title: string | undefined;

  constructor(store: Store) {
    this.store = store;
  }

  start(): void {
    if (this.store.all<{ query_only: number }>('PRAGMA query_only')[0].query_only) return;
    const columns = this.store.all<{ owner: string; name: string; isKey: number }>(COLUMNS);
    const tables = new Set(columns.filter(({ isKey }) => isKey).map(({ owner }) => owner));
    const triggers = [...tables].map((table) =>
      triggersOn(
        table,
        columns.filter(({ owner }) => owner === table),
      ),
    );
    // Without recursive triggers, the row that an INSERT OR REPLACE deletes would go unnoted.
    this.store.script(`PRAGMA recursive_triggers = ON; ${TABLES} ${triggers.join('\n')}`);
    this.isRecording = true;
  }

  /** Names the step that is being written, unless it has a name. */
  describe(title: string): void {
    this.title ??= title;
  }

  /** Makes one step of all that was written since the last. Where nothing has changed there is no step. */
  endStep(): void {
    const { title = 'Changed the project' } = this;
    this.title = undefined;
    if (!this.isRecording || this.lastEntry() <= this.recorded) return;
    this.steps.undo.push(this.takeStep(title));
    for (const { after, last } of this.steps.redo.splice(0)) this.forget(after, last);
  }

  /** For a write that is not the user's, such as the progress of a run. */
  unrecorded(work: () => void): void {
    this.store.transaction(() => {
      const before = this.isRecording && this.lastEntry();
      work();
      if (before !== false) this.forget(before, this.lastEntry());
    });
  }

  /** The step that would be undone or redone. */
  next(direction: 'undo' | 'redo'): Step | undefined {
    const step = this.steps[direction].at(-1);
    return step && { id: step.id, title: step.title };
  }

  /** Undoes or redoes a step, and gives its title. One that another program has built on is given up, with an error. */
  replay(direction: 'undo' | 'redo'): string | undefined {
    this.endStep();
    const step = this.steps[direction].at(-1);
    if (!step) return undefined;
    const isDone = this.store.transactionUnlessConflict(() => this.revert(step));
    this.steps[direction].pop();
    if (isDone) this.steps[direction === 'undo' ? 'redo' : 'undo'].push(this.takeStep(step.title));
    this.forget(step.after, step.last);
    if (isDone) return step.title;
    throw new InputError(`“${step.title}” cannot be ${direction}ne, because another program has worked on it since`);
  }

  /** False if rows went along that the step had not made. */
  private revert({ after, last }: RecordedStep): boolean {
    // A row and those that refer to it come back in any order.
    this.store.script('PRAGMA defer_foreign_keys = ON');
    const entries = this.entries(after, last);
    for (const entry of entries) this.apply(entry);
    const count = (some: Entry[], remedy: Entry['remedy']): number =>
      some.filter((entry) => entry.remedy === remedy && entry.target !== FILLED_LATER).length;
    return count(this.entries(this.recorded, this.lastEntry()), 'insert') <= count(entries, 'delete');
  }

  private apply({ id, target, remedy }: Entry): void {
    type Cell = { name: string; is_key: number; value: Value };
    const cells = this.store.all<Cell>('SELECT name, is_key, value FROM journal_values WHERE entry = ?', id);
    const [key, former] = [cells.filter((cell) => cell.is_key), cells.filter((cell) => !cell.is_key)];
    const each = (some: Cell[], end: string): string[] => some.map(({ name }) => identifier(name) + end);
    const [table, where] = [`main.${identifier(target)}`, each(key, ' = ?').join(' AND ')];
    const statements = {
      insert: `INSERT INTO ${table} (${each(former, '').join()}) VALUES (${former.map(() => '?').join()})`,
      update: `UPDATE ${table} SET ${each(former, ' = ?').join()} WHERE ${where}`,
      delete: `DELETE FROM ${table} WHERE ${where}`,
    };
    this.store.run(statements[remedy], ...[...former, ...key].map(({ value }) => value));
  }

  /** The latest first. */
  private entries(after: number, last: number): Entry[] {
    return this.store.all('SELECT * FROM journal_entries WHERE id > ? AND id <= ? ORDER BY id DESC', after, last);
  }

  private lastEntry(): number {
    return this.store.all<{ id: number | null }>('SELECT max(id) AS id FROM journal_entries')[0].id ?? 0;
  }

  private takeStep(title: string): RecordedStep {
    const after = this.recorded;
    this.recorded = Math.max(after, this.lastEntry());
    return { id: ++this.stepCount, title, after, last: this.recorded };
  }

  private forget(after: number, last: number): void {
    this.store.run('DELETE FROM journal_entries WHERE id > ? AND id <= ?', after, last);
    this.store.run('DELETE FROM journal_values WHERE entry > ? AND entry <= ?', after, last);
  }
}
