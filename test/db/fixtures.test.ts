import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { migratedCopy } from '../../db/connect.ts';
import { decodeCircuit, unpackText } from '../../db/decode.ts';
import { ProjectFile } from '../../db/project-file.ts';
import { MIGRATIONS } from '../../db/schema.ts';
import { sourceText } from '../../engine/formats/read.ts';
import { exportNetlist, designOf } from '../../workbench/jobs/netlists.ts';
import { readSource } from '../../workbench/jobs/circuits.ts';
import { proveAgain } from '../../workbench/jobs/proofs.ts';
import { toFileData } from '../../workbench/file-data.ts';
import { ownFiles } from '../../workbench/links/merge.ts';
import { contentsOf } from '../../workbench/project.ts';
import { commandLine } from '../../workbench/command-line.ts';
import { decodeRunFile } from '../../workbench/run-file/decode.ts';
import { firstMismatch } from '../support/circuits.ts';
import { scratchFolder } from '../support/cli.ts';

// These files were written by the release that brought in their format. They are never made again.
const fixture = (name) => join(import.meta.dirname, 'fixtures', name);

function openCopy(version) {
  const path = join(scratchFolder(), 'copy.caremap');
  copyFileSync(fixture(`version-${version}.caremap`), path);
  const file = ProjectFile.open(path);
  onTestFinished(() => file.close());
  return file;
}

test.each(MIGRATIONS.map((_, index) => index + 1))(
  'format %i has a fixture, whose proofs still hold',
  async (version) => {
    const file = openCopy(version);
    const judged = file.runs.list().filter(({ figures }) => figures?.proof);
    expect(judged.length).toBeGreaterThan(0);
    for (const { id, origin, figures } of judged) {
      const mismatch = firstMismatch(
        decodeCircuit(file.circuits.logic(origin)),
        (await designOf(file.runs.netlist(id))).netlist,
      );
      expect(mismatch ? 'different' : 'proved').toBe(figures.proof);
    }
  },
);

test.each([
  ['Windows-1252', Buffer.from('größe', 'latin1'), undefined],
  ['packed Windows-1252', gzipSync(Buffer.from('größe', 'latin1')), undefined],
  ['UTF-16 without a mark', Buffer.from('größe', 'utf16le').swap16(), undefined],
  ['UTF-8 beside a code page', Buffer.from('größe'), 'windows-1251'],
])('a file that format 2 stored in %s keeps its text', async (_, bytes, encoding) => {
  const path = join(scratchFolder(), 'copy.caremap');
  copyFileSync(fixture('version-2.caremap'), path);
  const database = new Database(path);
  database.prepare('UPDATE sources SET bytes = ?').run(bytes);
  database.prepare('UPDATE revisions SET settings = ?').run(JSON.stringify({ encoding }));
  database.close();
  const file = ProjectFile.open(path);
  onTestFinished(() => file.close());
  const run = JSON.parse(unpackText(readFileSync(fixture('version-2.caremap-run'))));
  const edited = { ...run, files: [toFileData({ name: 'a.csv', bytes })], settings: { encoding } };
  const saved = decodeRunFile({ name: 'run', bytes: gzipSync(JSON.stringify(edited)) });
  for (const { files, settings } of [file.circuits.source({ circuitId: 1, revision: 1 }), saved.source])
    expect(await sourceText(files[0], settings.encoding)).toBe('größe');
});

test('what a killed program had deleted in format 2 is gone, and all else stays', () => {
  const path = join(scratchFolder(), 'copy.caremap');
  copyFileSync(fixture('version-1.caremap'), path);
  const database = new Database(path);
  onTestFinished(() => void database.close());
  database.exec('INSERT INTO deletions VALUES (9, 0); UPDATE circuits SET deletion = 9 WHERE id = 1');
  const others = database.prepare('SELECT id FROM runs WHERE circuit IS NOT 1').pluck().all();
  const file = ProjectFile.open(path);
  onTestFinished(() => file.close());
  expect(contentsOf(file)).toMatchObject({ circuits: [{ name: 'pick' }], runs: others.map((id) => ({ id })) });
  expect(database.pragma('foreign_key_check')).toEqual([]);
});

test('a circuit that format 2 had linked knows which of its files were edited since they were read', () => {
  const path = join(scratchFolder(), 'copy.caremap');
  copyFileSync(fixture('version-2.caremap'), path);
  const database = new Database(path);
  database.exec(`UPDATE circuits SET link = 'key' WHERE id = 1;
    INSERT INTO revisions (circuit, revision, digest, settings, cause) VALUES (1, 8, '', '{}', 'Reloaded a.v'), (1, 9, '', '{}', 'Changed b.v');
    INSERT INTO sources VALUES (1, 8, 0, 'source', 'a.v', x'61'), (1, 8, 1, 'source', 'b.v', x'62'),
      (1, 9, 0, 'source', 'a.v', x'61'), (1, 9, 1, 'source', 'b.v', x'63')`);
  database.close();
  const file = ProjectFile.open(path);
  onTestFinished(() => file.close());
  const own = ownFiles(file.circuits.source({ circuitId: 1, revision: 9 }), file.circuits.lastRead(1));
  expect(own.map(({ name }) => name)).toEqual(['b.v']);
});

test('all that a version 1 project holds is still there', async () => {
  const file = openCopy(1);
  expect(contentsOf(file)).toMatchObject({
    circuits: [
      { name: 'majority', revision: 2, figures: { format: 'pla', dontCareShare: 0.375 } },
      { name: 'pick', figures: { format: 'verilog', latches: 1 } },
    ],
    exampleSets: [{ name: 'samples', rows: 100 }],
    fabrics: [{ name: 'mine', lutSize: 3 }],
    runs: [
      { name: 'keeper', notes: 'größer als nötig', version: '0.1.0', settings: { fabric: 'mine', seed: 7 } },
      { figures: { unit: 'mux', cells: 2 } },
      { figures: { unit: 'and', cells: 2 } },
      { figures: { cellCounts: { LUT4: 4, PFUMX: 2, L6MUX21: 1, TRELLIS_FF: 1 } } },
      { kind: 'import', figures: { proof: 'different' } },
      { status: 'failed', problem: { file: 'theirs.blif', line: 10 } },
      { kind: 'learn', learnSettings: { test: { share: 0.2 } }, figures: { accuracy: { test: 1 } } },
      { status: 'interrupted', repeats: 1 },
    ],
  });
  expect(file.circuits.get(1, 1).problem.line).toBe(7);
  const sources = [1, 2].map((circuitId) => file.circuits.source({ circuitId, revision: 3 - circuitId }));
  expect(sources).toMatchObject([{ care: { name: 'care.pla' } }, { settings: { parameters: { N: '8' } } }]);
  expect(file.circuits.find(sources[1])).toEqual({ circuitId: 2, revision: 1 });
  expect([file.runs.report(1).stages.length > 0, file.runs.report(5).counterexample.output]).toEqual([true, 'y']);
  const verilogOf = async (id) =>
    Buffer.from((await exportNetlist({ netlist: file.runs.netlist(id), format: 'verilog' })).bytes).toString();
  expect(await verilogOf(1)).toContain('MYLUT');
  expect(await verilogOf(4)).toMatch(/\[7:0\] d[^]*L6MUX21/);
});

test('a version 1 project that cannot be written is read through a copy that refuses writes', () => {
  const before = readFileSync(fixture('version-1.caremap'));
  const copy = migratedCopy(fixture('version-1.caremap'));
  onTestFinished(() => void copy.close());
  expect(copy.prepare('SELECT name, link FROM circuits').all()).toEqual(
    ['majority', 'pick'].map((name) => ({ name, link: null })),
  );
  expect(() => copy.exec('DELETE FROM runs')).toThrow('readonly');
  expect(readFileSync(fixture('version-1.caremap')).equals(before)).toBe(true);
});

test('a version 1 run file is still proved', async () => {
  const { source, options, result } = decodeRunFile({
    name: 'run',
    bytes: readFileSync(fixture('version-1.caremap-run')),
  });
  const { logic } = await readSource(source);
  expect((await proveAgain({ logic, options, result, file: 'run' })).figures).toMatchObject({
    proof: 'proved',
    cells: 2,
  });
});

test('runs from before DSP blocks and SPRAM were inferred by default still say what they were made with', async () => {
  const file = openCopy('2-defaults');
  const origins = file.runs.list().map(({ origin }) => origin);
  expect(origins.map(({ options }) => options.infer)).toEqual([
    { dsp: false },
    { dsp: true },
    { dsp: false, spram: false, carry: false },
    undefined,
  ]);
  expect(await commandLine(file.circuits.source(origins[0]), origins[0].options)).toContain('--no-dsp');

  const saved = decodeRunFile({ name: 'run', bytes: readFileSync(fixture('version-2.caremap-run')) });
  expect(saved.options.infer).toEqual({ dsp: false });
  const { logic } = await readSource(saved.source);
  expect((await proveAgain({ ...saved, logic, file: 'run' })).figures.proof).toBe('proved');
});
