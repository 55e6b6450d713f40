import type { Statement } from 'better-sqlite3';
import { InputError } from '../engine/support/errors.ts';
import { type Connection, explained } from './connect.ts';
import { Journal, type Value } from './journal.ts';

/** A connection whose errors name the file. */
export class Store {
  readonly path: string;
  readonly journal: Journal = new Journal(this);
  private readonly database: Connection;
  private readonly statements = new Map<string, Statement<Value[]>>();

  constructor(path: string, database: Connection) {
    this.path = path;
    this.database = database;
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.guarded(() => this.prepared(sql).all(...values) as Row[]);
  }

  /** The one row that a query gives. `missing` names it for the error. */
  one<Row>(missing: string, sql: string, ...values: Value[]): Row {
    const [row] = this.all<Row>(sql, ...values);
    if (row === undefined) throw new InputError(`the project has no ${missing}`, { file: this.path });
    return row;
  }

  /** Gives the number of rows changed. */
  run(sql: string, ...values: Value[]): number {
    return this.guarded(() => this.prepared(sql).run(...values).changes);
  }

  /** Runs several statements. */
  script(sql: string): void {
    this.guarded(() => this.database.exec(sql));
  }

  /** Gives the new row's id. */
  insert(table: string, row: Record<string, Value>): number {
    const columns = Object.keys(row);
    const sql = `INSERT INTO ${table} (${columns.join()}) VALUES (${columns.map(() => '?').join()})`;
    return this.guarded(() => Number(this.prepared(sql).run(...Object.values(row)).lastInsertRowid));
  }

  /** Takes the write lock at once, so that two programs wait their turn instead of deadlocking. */
  transaction<T>(work: () => T): T {
    return this.guarded(() => this.database.transaction(work).immediate());
  }

  /** A transaction that is rolled back, and gives false, if the work gives false or breaks a constraint. */
  transactionUnlessConflict(work: () => boolean): boolean {
    const conflict = new Error('conflict');
    try {
      return this.transaction(() => {
        if (work()) return true;
        throw conflict;
      });
    } catch (error) {
      if (error === conflict || /constraint failed/.test((error as Error).message)) return false;
      throw error;
    }
  }

  close(): void {
    this.database.close();
  }

  /** Compiling a write with the journal's triggers takes longer than running it. */
  private prepared(sql: string): Statement<Value[]> {
    const statement = this.statements.get(sql) ?? this.database.prepare<Value[]>(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  private guarded<T>(work: () => T): T {
    if (!this.database.open) throw new InputError('the project was closed', { file: this.path });
    try {
      return work();
    } catch (error) {
      throw explained(error, this.path);
    }
  }
}
