import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../db/connect.ts';
import { ProjectFile } from '../../db/project-file.ts';
import { MIGRATIONS } from '../../db/schema.ts';
import { ROOT, scratchFolder } from '../support/cli.ts';

const source = (text) => ({ files: [{ name: 'a.pla', bytes: Buffer.from(text) }], settings: {} });
const reading = (logic) => ({
  figures: { format: 'pla', inputs: 1, outputs: 1, latches: 0, ands: 0, depth: 0, dontCareShare: 0 },
  description: { warnings: [], inputs: ['a'], latches: [], outputs: [], exactShares: true },
  logic: Buffer.from(logic),
});
const RESULT = {
  figures: { cells: 1, depth: 1, unit: 'lut', cellCounts: {}, stopped: false, seconds: 0 },
  report: { stages: [], front: [], curve: [], warnings: [] },
  netlist: Buffer.from('netlist'),
};
const importOf = (key) => ({ name: 'run', version: '1', origin: { ...key, kind: 'import' } });
const statuses = (file) => file.runs.list().map(({ status }) => status);

/** A closed project with one circuit and one finished run. */
function smallProject() {
  const path = join(scratchFolder(), 'p.caremap');
  const file = ProjectFile.create(path);
  const key = file.circuits.add('c', source('one'), reading('logic one'));
  file.runs.finish(file.runs.add([importOf(key)])[0], RESULT);
  file.close();
  return { path, key };
}

function opened(path) {
  const file = ProjectFile.open(path);
  onTestFinished(() => file.close());
  return file;
}

function withSql(path, sql) {
  const database = new Database(path);
  database.exec(sql);
  database.close();
}

describe('a refused file is left untouched', () => {
  const cut = (path) => writeFileSync(path, readFileSync(path).subarray(0, 6000));
  const scribble = (path) => writeFileSync(path, readFileSync(path).fill(0xab, 4096 * 3, 4096 * 8));
  test.each([
    ['an empty file', (path) => writeFileSync(path, ''), 'not a Caremap project'],
    ['text', (path) => writeFileSync(path, '.i 2\n.o 1\n'.repeat(50)), 'not a Caremap project'],
    ["another program's database", (path) => withSql(path, 'PRAGMA application_id = 7'), 'not a Caremap project'],
    ['a newer format', (path) => withSql(path, 'PRAGMA user_version = 99'), 'newer Caremap: it has format 99'],
    ['a file cut short', cut, 'damaged'],
    ['overwritten pages', scribble, 'damaged'],
    ['a missing table', (path) => withSql(path, 'DROP TABLE fabrics'), 'damaged'],
  ])('%s', (_, spoil, reason) => {
    const { path } = smallProject();
    spoil(path);
    const before = readFileSync(path);
    expect(() => ProjectFile.open(path)).toThrow(new RegExp(`p.caremap: .*${reason}`));
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(join(path, '..'))).toEqual(['p.caremap']);
  });
});

test('creating never replaces a file, and opening never makes one', () => {
  const { path } = smallProject();
  expect(() => ProjectFile.create(path)).toThrow('already there');
  expect(() => ProjectFile.open(`${path}.missing`)).toThrow('no such file');
  expect(readdirSync(join(path, '..'))).toEqual(['p.caremap']);
  expect(statuses(opened(path))).toEqual(['done']);
});

test('a record of the wrong shape is called damage', () => {
  const { path } = smallProject();
  withSql(path, `UPDATE runs SET figures = '{"cells": "many"}'`);
  expect(() => opened(path).runs.list()).toThrow(/damaged \(cells/);
});

test('a later release migrates the file whole, or not at all', () => {
  const { path } = smallProject();
  const before = readFileSync(path);
  const addColumn = `ALTER TABLE runs ADD COLUMN tag TEXT DEFAULT 'none'`;
  expect(() => openDatabase(path, [...MIGRATIONS, addColumn, 'NOT SQL'])).toThrow('syntax error');
  expect(readFileSync(path).equals(before)).toBe(true);
  const database = openDatabase(path, [...MIGRATIONS, addColumn]);
  expect(database.prepare('SELECT name, tag FROM runs').all()).toEqual([{ name: 'run', tag: 'none' }]);
  database.close();
  expect(() => ProjectFile.open(path)).toThrow('newer Caremap');
});

test('a new revision leaves what earlier runs were made from', () => {
  const { path, key } = smallProject();
  const file = opened(path);
  const next = file.circuits.revise(key.circuitId, source('two'), reading('logic two'));
  expect(file.circuits.list()).toMatchObject([{ revision: 2 }]);
  const { origin } = file.runs.get(1);
  expect(`${file.circuits.source(origin).files[0].bytes}, ${file.circuits.logic(origin)}`).toBe('one, logic one');
  expect([file.circuits.find(source('two')), file.circuits.find(source('three'))]).toEqual([next, undefined]);
});

test('a write that fails half-way leaves nothing', () => {
  const { path, key } = smallProject();
  const file = opened(path);
  expect(() => file.runs.add([importOf(key), importOf({ circuitId: 9, revision: 1 })])).toThrow();
  const items = [1, 9].map((id) => ({ kind: 'run', id }));
  expect(() => file.items.remove(items)).toThrow('no run 9');
  expect(statuses(file)).toEqual(['done']);
});

test('what is deleted leaves the file at once, and its number is not used again', () => {
  const { path } = smallProject();
  const file = opened(path);
  file.items.remove([{ kind: 'circuit', id: 1 }]);
  expect(() => opened(path).runs.netlist(1)).toThrow('no netlist');
  expect(file.circuits.add('again', source('one'), reading('logic')).circuitId).toBe(2);
});

describe('the journal', () => {
  const journaled = (path) => {
    const file = opened(path);
    file.journal.start();
    const step = (work) => [work(), file.journal.endStep()][0];
    return { file, journal: file.journal, step };
  };
  /** Every row of the file, but for who is writing. */
  const dump = (path) => {
    const database = new Database(path);
    const tables = database.prepare(`SELECT name FROM sqlite_schema WHERE type = 'table'`).pluck().all();
    const kept = tables.filter((name) => !['writers', 'sqlite_sequence'].includes(name));
    const rows = kept.map((name) => [name, database.prepare(`SELECT * FROM "${name}" ORDER BY 1, 2, 1`).all()]);
    database.close();
    return rows;
  };

  test('undoes and redoes any sequence of changes, in tables and columns that it does not know too', () => {
    const { path, key } = smallProject();
    withSql(
      path,
      `ALTER TABLE runs ADD COLUMN "odd 'one" BLOB DEFAULT x'00ff';
       CREATE TABLE extras (run INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE, text TEXT);
       INSERT INTO extras VALUES (1, 'it''s')`,
    );
    const { file, journal, step } = journaled(path);
    const changes = {
      'Changed a.pla in c': () => file.circuits.revise(1, source('two'), reading('logic two'), 'Changed a.pla'),
      'Started the run run': () => file.runs.finish(file.runs.add([importOf(key)])[0], RESULT),
      'Renamed c to d': () => file.items.annotate({ kind: 'circuit', id: 1 }, { name: 'd', notes: 'größe' }),
      'Changed the board of d': () => file.circuits.setBoard(1, { device: 'hx8k' }),
      'Built run': () => file.builds.add(1, { device: 'hx8k' }, 'log', { bitstream: Buffer.from([0, 1]) }),
      'Added the fabric mine': () => file.saveFabric('mine', '1'),
      Replaced: () => [journal.describe('Replaced'), file.saveFabric('mine', '2')],
      'Deleted d and its 2 runs': () => file.items.remove([{ kind: 'circuit', id: 1 }]),
    };
    const states = [dump(path), ...Object.values(changes).map((change) => [step(change), dump(path)][1])];
    const titles = Object.keys(changes);
    for (let round = 0; round < 2; round++) {
      for (let at = titles.length - 1; at >= 0; at--)
        expect([journal.replay('undo'), dump(path)]).toEqual([titles[at], states[at]]);
      expect(journal.replay('undo')).toBeUndefined();
      titles.forEach((title, at) => expect([journal.replay('redo'), dump(path)]).toEqual([title, states[at + 1]]));
    }
  });

  test("takes back only the user's change, and a new change ends the redo", () => {
    const { path, key } = smallProject();
    const { file, journal, step } = journaled(path);
    const [id] = step(() => file.runs.add([importOf(key)]));
    step(() => file.items.annotate({ kind: 'run', id }, { name: 'keeper' }));
    step(() => file.runs.finish(id, RESULT));
    step(() => file.items.annotate({ kind: 'run', id }, { name: 'keeper' }));
    expect(journal.replay('undo')).toBe('Renamed run to keeper');
    expect(file.runs.get(id)).toMatchObject({ name: 'run', status: 'done' });
    journal.replay('undo');
    journal.replay('redo');
    expect(`${file.runs.netlist(id)}`).toBe('netlist');
    step(() => file.removeFabric('none'));
    expect(journal.next('redo').title).toBe('Renamed run to keeper');
    step(() => file.saveFabric('mine', '1'));
    expect(journal.next('redo')).toBeUndefined();
  });

  test("never removes another program's work, and goes on to the step before", () => {
    const { path } = smallProject();
    const { file, journal, step } = journaled(path);
    step(() => file.items.remove([{ kind: 'run', id: 1 }]));
    const key = step(() => file.circuits.revise(1, source('two'), reading('logic two')));
    const other = opened(path);
    other.runs.finish(other.runs.add([importOf(key)])[0], RESULT);
    expect(() => journal.replay('undo')).toThrow('another program');
    expect(journal.replay('undo')).toBe('Deleted run');
    expect(file.runs.list().map(({ origin }) => origin.revision)).toEqual([1, 2]);
  });
});

test("a second program sees the first one's runs as queued, and as interrupted once it closes", () => {
  const { path, key } = smallProject();
  const [first, second] = [ProjectFile.open(path), opened(path)];
  const stamp = second.foreignStamp();
  first.runs.add([importOf(key)]);
  expect(second.foreignStamp()).not.toBe(stamp);
  expect(statuses(second)).toEqual(['done', 'queued']);
  first.close();
  expect(statuses(second)).toEqual(['done', 'interrupted']);
});

test('a program killed in mid-write loses no finished run', () => {
  const { path, key } = smallProject();
  const script = `
    import { ProjectFile } from './db/project-file.ts';
    const file = ProjectFile.open(process.argv[1]);
    const [id] = file.runs.add([${JSON.stringify(importOf(key))}]);
    file.runs.mark(id, 'running');
    file.transaction(() => {
      file.runs.finish(id, { ...${JSON.stringify(RESULT)}, netlist: Buffer.alloc(20e6) });
      process.kill(process.pid, 'SIGKILL');
    });`;
  expect(spawnSync(process.execPath, ['--input-type=module', '-e', script, path], { cwd: ROOT }).signal).toBe(
    'SIGKILL',
  );
  const file = opened(path);
  expect(statuses(file)).toEqual(['done', 'interrupted']);
  expect(`${file.runs.netlist(1)}`).toBe('netlist');
});

test('a program on another machine counts as alive until its heartbeat stops', () => {
  const { path, key } = smallProject();
  opened(path).runs.add([importOf(key)]);
  const reader = opened(path);
  withSql(path, `UPDATE writers SET host = 'another-machine', pid = 0`);
  expect(statuses(reader)).toEqual(['done', 'queued']);
  withSql(path, 'UPDATE writers SET heartbeat = heartbeat - 600000');
  expect(statuses(reader)).toEqual(['done', 'interrupted']);
});
