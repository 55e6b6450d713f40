import { expect, test } from 'vitest';
import { MAJORITY_PLA, majorityBlif } from '../support/sources.ts';
import { startProject } from '../support/workbench.ts';

test('stopping a job that cannot be asked ends its worker, and keeps what it had', async () => {
  const { add, call, workbench } = await startProject();
  const key = { circuitId: await add('majority.pla', MAJORITY_PLA), revision: 1 };
  const { file, queue } = workbench.project;
  const source = { files: [{ name: 'theirs.blif', bytes: Buffer.from(majorityBlif()) }], settings: {} };
  const working = Promise.withResolvers();
  const perform = async (worker, _, keep) => {
    const logic = file.circuits.logic(key);
    const result = await worker.run('readImport', { logic, files: source });
    keep(result);
    working.resolve(worker);
    return worker.run('proveImport', { logic, result });
  };
  const [id] = queue.add([{ run: { name: 'theirs', version: '1', origin: { ...key, kind: 'import' } }, perform }]);
  const worker = await working.promise;
  queue.stop([id]);
  expect(worker.alive).toBe(false);
  expect(await call('getRun', { id })).toMatchObject({ status: 'done', figures: { cells: 3, proof: 'skipped' } });
  expect((await call('exportRun', { id, format: 'blif' })).warnings).toEqual(['this netlist has not been proved']);
});
