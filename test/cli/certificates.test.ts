import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unpackCertificate, unpackText } from '../../db/decode.ts';
import { pack } from '../../db/encode.ts';
import { ProjectFile } from '../../db/project-file.ts';
import { mapCircuit } from '../../engine/flow/map-circuit.ts';
import { readCircuit } from '../../engine/formats/read.ts';
import { encodePatches } from '../../engine/network/patch-bytes.ts';
import { encodeRunFile } from '../../workbench/run-file/encode.ts';
import { caremap, scratchFolder } from '../support/cli.ts';

const MAJORITY = '.i 3\n.o 1\n11- 1\n1-1 1\n-11 1\n.e\n';

test('a certificate travels from a run file into a project, and a damaged one changes no verdict', async () => {
  const folder = scratchFolder();
  const saved = (name, bytes) => (writeFileSync(join(folder, name), bytes), join(folder, name));
  const source = { name: 'majority.pla', bytes: Buffer.from(MAJORITY) };
  const { circuit } = await readCircuit([source]);
  const run = await mapCircuit(circuit, { effort: 'quick' });
  const certificate = encodePatches([], run.netlist);
  const bytes = encodeRunFile({ files: [source], settings: {} }, run.ports, { ...run, certificate });
  const damaged = saved('damaged.caremap-run', pack({ ...JSON.parse(unpackText(bytes)), certificate: 'AAAA' }));
  const [whole, project] = [saved('whole.caremap-run', bytes), join(folder, 'p.caremap')];
  caremap('project', 'create', project);
  expect(caremap('project', 'add', project, damaged, whole).status).toBe(0);

  const file = ProjectFile.open(project);
  expect(file.runs.list().map(({ figures }) => figures.proof)).toEqual(['proved', 'proved']);
  expect([...unpackCertificate(file.runs.certificateFor(run.cells))]).toEqual([...certificate]);
  expect(file.runs.certificateFor(run.cells, 99)).toBeUndefined();
  file.close();

  const [right, wrong] = [saved('right.pla', MAJORITY), saved('wrong.pla', MAJORITY.replace('-11', '-10'))];
  const verdict = (netlist, from) => caremap('verify', right, netlist, '--certificate', from).status;
  expect([verdict(right, damaged), verdict(wrong, whole), verdict(right, project)]).toEqual([0, 1, 0]);
  expect(verdict(right, wrong)).toBe(2);
});
