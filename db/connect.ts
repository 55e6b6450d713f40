import { closeSync, openSync, readFileSync, readSync, realpathSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { InputError } from '../engine/support/errors.ts';
import { CONVERSIONS } from './conversions.ts';
import { APPLICATION_ID, MIGRATIONS } from './schema.ts';

export type Connection = Database.Database;

const SQLITE_MAGIC = 'SQLite format 3\0';
const HEADER = { bytes: 100, versionAt: 60, applicationAt: 68 };
const BUSY_TIMEOUT_MS = 30_000;

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EEXIST: 'the file is already there',
  EISDIR: 'this is a folder, not a project',
  ENOTDIR: 'no such file or folder',
  ENAMETOOLONG: 'the name is too long',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  SQLITE_FULL: 'the disk is full',
  SQLITE_READONLY: 'the project is read-only, or was moved while open',
  SQLITE_BUSY: 'another program is holding the project; try again',
  SQLITE_CANTOPEN: 'the project cannot be opened',
  SQLITE_IOERR: 'the disk could not be read or written',
  SQLITE_CORRUPT: 'the project is damaged',
  SQLITE_NOTADB: 'the project is damaged',
};

/** Turns what the file system or SQLite says of a project into words for the user. Other errors pass as they are. */
export function explained(error: unknown, file: string): unknown {
  const code = (error as { code?: unknown } | undefined)?.code;
  if (code === 'ERR_DLOPEN_FAILED') return addonProblem((error as Error).message);
  const cause = typeof code === 'string' && CAUSES[code.split('_', 2).join('_')];
  return cause ? new InputError(cause, { file }) : error;
}

/** better-sqlite3 ships its addon ready built, for systems no older than the one that built it. */
function addonProblem(message: string): InputError {
  const lacking = /version [`']?((GLIBC|GLIBCXX|CXXABI)_[\d.]+)'? not found/.exec(message)?.[1];
  const cause = lacking
    ? `needs glibc 2.34 and the C++ library that goes with it (this system lacks ${lacking})`
    : `cannot be loaded (${message.split('\n')[0]})`;
  const folder = dirname(createRequire(import.meta.url).resolve('better-sqlite3/package.json'));
  return new InputError(
    `projects are SQLite files, and the ready-built SQLite addon ${cause}. To build one for this system, which takes ` +
      `Python, make and a C++20 compiler, run "npm run build-release" in ${folder}. ` +
      'The commands that use no project, such as map and verify, work as they are',
  );
}

/** better-sqlite3 trims a name, and takes some for no file at all. A full path it can only trim at the end. */
function nameForSqlite(file: string): string {
  const path = realpathSync.native(file);
  if (path === path.trim()) return path;
  throw new InputError("a project's name cannot end in a blank", { file });
}

/** Makes a project where there is no file yet. */
export function createDatabase(path: string): Connection {
  try {
    closeSync(openSync(path, 'wx'));
  } catch (error) {
    throw explained(error, path);
  }
  try {
    return connect(path, (database) => migrate(database, MIGRATIONS));
  } catch (error) {
    rmSync(path, { force: true });
    throw explained(error, path);
  }
}

/** Opens a project and brings it up to date. A file that is refused is not written to. */
export function openDatabase(path: string, migrations: readonly string[] = MIGRATIONS): Connection {
  try {
    const version = formatVersionOf(path, migrations.length);
    return connect(path, (database) => {
      checkSoundness(database, version, migrations, path);
      if (version < migrations.length) migrate(database, migrations);
    });
  } catch (error) {
    if (String((error as { code?: unknown }).code).startsWith('SQLITE_READONLY')) return migratedCopy(path, migrations);
    throw explained(error, path);
  }
}

/** An older project that cannot be written is brought up to date in memory, where it stays read-only. */
export function migratedCopy(path: string, migrations: readonly string[] = MIGRATIONS): Connection {
  const database = new Database(readFileSync(path));
  database.pragma('trusted_schema = OFF');
  migrate(database, migrations);
  database.pragma('query_only = ON');
  return database;
}

/** Reads the header by hand, because SQLite may write to any file that it opens, to finish a journal. */
function formatVersionOf(file: string, newest: number): number {
  const header = Buffer.alloc(HEADER.bytes);
  const descriptor = openSync(file, 'r');
  try {
    readSync(descriptor, header, 0, header.length, 0);
  } finally {
    closeSync(descriptor);
  }
  const isSqlite = header.toString('latin1', 0, SQLITE_MAGIC.length) === SQLITE_MAGIC;
  if (!isSqlite || header.readUInt32BE(HEADER.applicationAt) !== APPLICATION_ID) {
    throw new InputError('this is not a Caremap project', { file });
  }
  const version = header.readUInt32BE(HEADER.versionAt);
  if (version <= newest) return version;
  const formats = `it has format ${version}, and this one reads up to ${newest}`;
  throw new InputError(`the project comes from a newer Caremap: ${formats}`, { file });
}

// The journal stays SQLite's default: unlike WAL it leaves one file at rest, and works on a cluster's shared disk.
function connect(path: string, prepare: (database: Connection) => void): Connection {
  const database = new Database(nameForSqlite(path), { fileMustExist: true, timeout: BUSY_TIMEOUT_MS });
  try {
    database.pragma('trusted_schema = OFF');
    prepare(database);
    database.pragma('foreign_keys = ON');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

function checkSoundness(database: Connection, version: number, migrations: readonly string[], file: string): void {
  const model = new Database(':memory:');
  apply(model, migrations.slice(0, version));
  const expected = columnsOf(model);
  model.close();
  const sound = version > 0 && database.pragma('quick_check(1)', { simple: true }) === 'ok';
  const found = new Set(sound ? columnsOf(database) : []);
  if (!sound || !expected.every((column) => found.has(column))) throw new InputError(CAUSES.SQLITE_CORRUPT, { file });
}

function columnsOf(database: Connection): string[] {
  const query = `SELECT t.name || '.' || c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'`;
  return database.prepare<[], string>(query).pluck().all();
}

/** Makes the changes from one version on. Each is SQL, and then whatever has to be converted inside the stored files and netlists. */
function apply(database: Connection, migrations: readonly string[], from = 0): void {
  for (let version = from; version < migrations.length; version++) {
    database.exec(migrations[version]);
    CONVERSIONS.get(version + 1)?.(database);
  }
}

function migrate(database: Connection, migrations: readonly string[]): void {
  // A migration may rebuild a table, and must not cascade while it does.
  database.pragma('foreign_keys = OFF');
  database
    .transaction(() => {
      // Read again under the lock: another program may have migrated the file first.
      const version = database.pragma('user_version', { simple: true }) as number;
      apply(database, migrations, version);
      database.pragma(`application_id = ${APPLICATION_ID}`);
      database.pragma(`user_version = ${Math.max(version, migrations.length)}`);
    })
    .immediate();
}
