import { createHash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import { fittedNetlist } from './former-flip-flops.ts';
import { withFormerText } from './former-text.ts';

/** Calls `convert` on each row of a table, as a query gives it. Rows are read one at a time, since they are large. */
function eachRow<Row>(
  database: Database,
  table: string,
  columns: string,
  convert: (row: Row, id: number) => void,
): void {
  const read = database.prepare<[number], Row>(`SELECT ${columns} FROM ${table} WHERE rowid = ?`);
  const ids = database.prepare<[], number>(`SELECT rowid FROM ${table}`).pluck().all();
  for (const id of ids) convert(read.get(id) as Row, id);
}

function toFormat3(database: Database): void {
  // A file's encoding is no longer guessed.
  const stated = `(SELECT settings ->> 'encoding' FROM revisions
    WHERE circuit = sources.circuit AND revision = sources.revision AND json_valid(settings))`;
  for (const [table, encoding] of Object.entries({ example_sets: 'NULL', sources: stated })) {
    const write = database.prepare(`UPDATE ${table} SET bytes = ? WHERE rowid = ?`);
    eachRow<{ bytes: Uint8Array; encoding: string | null }>(
      database,
      table,
      `bytes, ${encoding} AS encoding`,
      ({ bytes, encoding }, id) => {
        const converted = withFormerText(bytes, encoding);
        if (converted !== bytes) write.run(converted, id);
      },
    );
  }
  // A linked circuit's files are as in the last revision that came from disk.
  const lastRead = `SELECT name, bytes FROM sources WHERE circuit = ? AND revision = (SELECT max(revision) FROM revisions
    WHERE circuit = sources.circuit AND (revision = 1 OR cause LIKE 'Reloaded %'))`;
  const latest =
    'SELECT name FROM sources WHERE circuit = ? AND revision = (SELECT max(revision) FROM revisions WHERE circuit = sources.circuit)';
  for (const id of database.prepare<[], number>('SELECT id FROM circuits WHERE link IS NOT NULL').pluck().all()) {
    const files = database.prepare<[number], { name: string; bytes: Uint8Array }>(lastRead).all(id);
    const digests = Object.fromEntries(
      files.map(({ name, bytes }) => [name, createHash('sha256').update(bytes).digest('hex')]),
    );
    const added = database
      .prepare<[number], string>(latest)
      .pluck()
      .all(id)
      .filter((name) => !Object.hasOwn(digests, name));
    database
      .prepare('UPDATE circuits SET last_read = ? WHERE id = ?')
      .run(JSON.stringify({ digests, added, settings: {}, modules: [] }), id);
  }
  // Flip-flops are no longer fitted on export. Annotations go by the cells' numbers, and are made again when needed.
  const write = database.prepare('UPDATE results SET netlist = ?, annotations = NULL WHERE rowid = ?');
  eachRow<{ netlist: Uint8Array }>(database, 'results', 'netlist', ({ netlist }, id) => {
    const fitted = fittedNetlist(netlist);
    if (fitted) write.run(fitted, id);
  });
}

/** For a format's version, the work that follows the SQL of the migration to it. */
export const CONVERSIONS: ReadonlyMap<number, (database: Database) => void> = new Map([[3, toFormat3]]);
