/** "CMAP": marks a SQLite file as a project. */
export const APPLICATION_ID = 0x434d4150;

/**
 * Entry i takes a file from format version i to i + 1, and a new file goes through them all. A released entry never
 * changes. `records.ts` and `logic-records.ts` say what the JSON columns and the packed blobs hold.
 */
export const MIGRATIONS: readonly string[] = [
  `
  -- The programs that have unfinished runs in this file.
  CREATE TABLE writers (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    host TEXT NOT NULL,
    pid INTEGER NOT NULL,
    heartbeat INTEGER NOT NULL
  ) STRICT;

  -- A row that names a deletion is hidden. It goes for good when the deletion can no longer be undone.
  CREATE TABLE deletions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    created INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE circuits (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    notes TEXT NOT NULL DEFAULT '',
    created INTEGER NOT NULL,
    deletion INTEGER REFERENCES deletions ON DELETE SET NULL,
    learned_from INTEGER
  ) STRICT;

  -- Written once. A revision that could not be read has a problem, and no figures, description or logic.
  CREATE TABLE revisions (
    circuit INTEGER NOT NULL REFERENCES circuits ON DELETE CASCADE,
    revision INTEGER NOT NULL,
    digest TEXT NOT NULL,
    settings TEXT NOT NULL,
    figures TEXT,
    problem TEXT,
    description TEXT,
    logic BLOB,
    PRIMARY KEY (circuit, revision)
  ) STRICT;

  CREATE TABLE sources (
    circuit INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    position INTEGER NOT NULL,
    role TEXT NOT NULL,
    name TEXT NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (circuit, revision, position),
    FOREIGN KEY (circuit, revision) REFERENCES revisions ON DELETE CASCADE
  ) STRICT;

  CREATE TABLE example_sets (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    notes TEXT NOT NULL DEFAULT '',
    created INTEGER NOT NULL,
    deletion INTEGER REFERENCES deletions ON DELETE SET NULL,
    file TEXT NOT NULL,
    figures TEXT NOT NULL,
    bytes BLOB NOT NULL
  ) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    notes TEXT NOT NULL DEFAULT '',
    created INTEGER NOT NULL,
    deletion INTEGER REFERENCES deletions ON DELETE SET NULL,
    kind TEXT NOT NULL,
    status TEXT NOT NULL,
    writer INTEGER REFERENCES writers ON DELETE SET NULL,
    circuit INTEGER,
    revision INTEGER,
    example_set INTEGER REFERENCES example_sets ON DELETE CASCADE,
    repeats INTEGER,
    version TEXT NOT NULL,
    options TEXT,
    figures TEXT,
    problem TEXT,
    FOREIGN KEY (circuit, revision) REFERENCES revisions ON DELETE CASCADE
  ) STRICT;

  CREATE TABLE results (
    run INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    report TEXT NOT NULL,
    netlist BLOB NOT NULL
  ) STRICT;

  CREATE TABLE fabrics (
    name TEXT PRIMARY KEY,
    description TEXT NOT NULL
  ) STRICT;
  `,
  `
  -- When a revision was made, and by what. Revisions from version 1 have neither.
  ALTER TABLE revisions ADD COLUMN made INTEGER;
  ALTER TABLE revisions ADD COLUMN cause TEXT;

  -- A random key to the paths of the files that the circuit follows. The paths stay on the user's machine.
  ALTER TABLE circuits ADD COLUMN link TEXT;
  -- The device and the pin constraints that the circuit's runs are built for.
  ALTER TABLE circuits ADD COLUMN board TEXT;

  -- Where each cell comes from in the source, and the source's names for nets. Older runs have none.
  ALTER TABLE results ADD COLUMN annotations BLOB;

  -- A run that was placed and routed. It has either figures and a bitstream, or a problem.
  CREATE TABLE builds (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    created INTEGER NOT NULL,
    board TEXT NOT NULL,
    figures TEXT,
    problem TEXT,
    log TEXT NOT NULL,
    bitstream BLOB
  ) STRICT;
  `,
  `
  -- DSP blocks and SPRAM are now inferred unless a run says otherwise, so the older runs that had none say so.
  UPDATE runs SET options = json_patch('{"infer":{"dsp":false}}', options)
  WHERE json_valid(options) AND (options ->> 'fabric' IN ('ecp5', 'xilinx7', 'gowin') OR options ->> 'device' LIKE 'up%');
  UPDATE runs SET options = json_patch(options, '{"infer":{"spram":false}}')
  WHERE json_valid(options) AND options ->> 'device' LIKE 'up%';

  -- A deleted row now leaves the file at once. Foreign keys do not cascade during a migration.
  DELETE FROM circuits WHERE deletion IS NOT NULL;
  DELETE FROM example_sets WHERE deletion IS NOT NULL;
  DELETE FROM revisions WHERE circuit NOT IN (SELECT id FROM circuits);
  DELETE FROM sources WHERE circuit NOT IN (SELECT id FROM circuits);
  DELETE FROM runs WHERE deletion IS NOT NULL
    OR (circuit IS NOT NULL AND circuit NOT IN (SELECT id FROM circuits))
    OR (example_set IS NOT NULL AND example_set NOT IN (SELECT id FROM example_sets));
  DELETE FROM results WHERE run NOT IN (SELECT id FROM runs);
  DELETE FROM builds WHERE run NOT IN (SELECT id FROM runs);
  ALTER TABLE circuits DROP COLUMN deletion;
  ALTER TABLE example_sets DROP COLUMN deletion;
  ALTER TABLE runs DROP COLUMN deletion;
  DROP TABLE deletions;

  -- What a linked circuit's files were when they were last read from disk. It tells edits made here from those made there.
  ALTER TABLE circuits ADD COLUMN last_read TEXT;

  -- Where a build's cells lie, and its routed paths. Older builds have none.
  ALTER TABLE builds ADD COLUMN chip BLOB;

  -- What lets a netlist be proved again where a direct proof does not end soon. Most runs need none.
  ALTER TABLE results ADD COLUMN certificate BLOB;
  `,
];
