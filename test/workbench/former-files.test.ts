import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { pack } from '../../db/encode.ts';
import { readSource } from '../../workbench/jobs/circuits.ts';
import { readingFor } from '../../workbench/jobs/reading.ts';
import { ROOT } from '../support/cli.ts';
import { textSource } from '../support/hdl.ts';
import { fileOf, startProject, textOf } from '../support/workbench.ts';

const fixture = (name) => readFileSync(join(ROOT, `test/db/fixtures/version-2-${name}.caremap-run`));
const edited = (packed, changes) => pack({ ...JSON.parse(gunzipSync(packed).toString()), ...changes });

test('a run file whose netlist no longer pairs with its source opens whole, as unproved', async () => {
  const { call, finished } = await startProject();
  const imported = async (bytes) => finished(await call('importRunFile', { file: fileOf('old.caremap-run', bytes) }));
  const cases = [
    [fixture('recoded'), /2 latches, but the netlist has 4/],
    [fixture('one-hot'), /recoded its state machines/],
    [edited(fixture('recoded'), { files: [fileOf('steps.v', 'module steps (')] }), /steps\.v/],
  ];
  for (const [bytes, reason] of cases) {
    const { id, status, figures, warnings } = await imported(bytes);
    expect({ status, figures }).toMatchObject({ status: 'done', figures: { proof: 'unproved', cells: 4 } });
    expect(warnings.at(-1)).toMatch(reason);
    expect(textOf(await call('exportRun', { id, format: 'verilog' })).match(/SB_DFF/g)).toHaveLength(4);
  }
  expect((await imported(edited(fixture('one-hot'), { formatVersion: 3 }))).figures.proof).toBe('different');
});

test('Verilog that an earlier release has read is read again', async () => {
  const sourceWith = (port) => ({
    files: [textSource('m.v', `module m (input a, output ${port}); assign ${port} = a; endmodule`)],
    settings: {},
  });
  const { logic } = await readSource(sourceWith('stored'));
  const outputsOf = async (bytes) =>
    (await readingFor({ logic: bytes, source: sourceWith('fresh') }, undefined)).circuit.ports.outputs;
  expect(await outputsOf(logic)).toEqual(['stored']);
  expect(await outputsOf(edited(logic, { readerVersion: undefined }))).toEqual(['fresh']);
});
