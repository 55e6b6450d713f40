import { expect, test } from 'vitest';
import { readCircuit, readNetlist } from '../../engine/formats/read.ts';
import { firstMismatch } from '../support/circuits.ts';
import { MAJORITY_PLA, majorityBlif, sparsePla } from '../support/sources.ts';
import { fileOf, startProject, startWorkbench, textOf } from '../support/workbench.ts';

const QUICK = { effort: 'quick', fabric: 'lut4' };
const ENDLESS = { time: 600, fabric: 'lut4' };

async function expectRight(call, id, pla) {
  const blif = textOf(await call('exportRun', { id, format: 'blif' }));
  const { circuit } = await readCircuit([{ name: 'a.pla', bytes: Buffer.from(pla) }]);
  const { netlist } = await readNetlist([{ name: 'a.blif', bytes: Buffer.from(blif) }]);
  expect(firstMismatch(circuit, netlist)).toBeUndefined();
}

test('a sweep makes a proved run of each combination, and a repeat uses the old revision', async () => {
  const { add, call, finished, latest } = await startProject();
  const circuitId = await add('majority.pla', MAJORITY_PLA);
  const sweep = { methods: ['auto'], fabrics: ['lut2', 'ice40', 'aig'], objectives: ['area', 'depth'] };
  const ids = await call('startSweep', { circuitId, settings: QUICK, sweep });
  expect(latest('project').runs.map(({ status }) => status)).toEqual(['running', ...Array(5).fill('queued')]);
  await call('reviseCircuit', { id: circuitId, files: [fileOf('other.pla', '.i 1\n.o 1\n1 1\n')] });
  const repeat = await finished(await call('repeatRun', { id: ids[0], ignoreDontCares: true }));
  expect(repeat).toMatchObject({ revision: 1, repeats: ids[0], settings: { fabric: 'lut2', ignoreDontCares: true } });
  for (const id of [...ids, repeat.id]) {
    expect((await finished(id)).figures.proof).toBe('proved');
    await expectRight(call, id, MAJORITY_PLA);
  }
  const view = await call('getNetlist', { id: ids[2] });
  expect(view).toMatchObject({
    inputs: ['a', 'b', 'c'],
    types: [{ name: 'SB_LUT4' }],
    faninStarts: [0, 3],
    levels: [0, 0, 0, 1],
  });
  expect(Number.parseInt(view.tables[0], 16) & 0x7e).toBe(0x68);
});

test('stopping keeps the best netlist, cancels what waits, and a killed worker fails only its own run', async () => {
  const { add, call, awaited, finished } = await startProject();
  const circuitId = await add('sparse.pla', sparsePla({ inputs: 7 }));
  const [killed, stopped, waiting] = await Promise.all(
    [1, 2, 3].map(() => call('startRun', { circuitId, settings: ENDLESS })),
  );
  process.kill((await awaited('progress', ({ id }) => id === killed)).pid, 'SIGKILL');
  const { curve } = await awaited('progress', ({ id, curve }) => id === stopped && curve.length > 0);
  await call('stopRuns', { ids: [stopped, waiting] });
  expect(await finished(killed)).toMatchObject({
    status: 'failed',
    problem: { message: expect.stringContaining('killed') },
  });
  expect((await finished(waiting)).status).toBe('cancelled');
  const run = await finished(stopped);
  expect(run).toMatchObject({ status: 'done', figures: { stopped: true, proof: 'proved' } });
  expect(run.curve[0]).toEqual(curve[0]);
  await expectRight(call, stopped, sparsePla({ inputs: 7 }));
});

test('a worker that runs out of memory says so, and the next job gets a new one', async () => {
  const { add, call } = await startProject({ execArgv: ['--max-old-space-size=24'] });
  const cells = Array.from({ length: 300_000 }, (_, cell) => `.names n${cell} a n${cell + 1}\n10 1\n`);
  const huge = await add('huge.blif', `.inputs a n0\n.outputs n300000\n${cells.join('')}`);
  const small = await add('majority.pla', MAJORITY_PLA);
  const { circuits } = (await call('startup')).project;
  expect(circuits).toMatchObject([
    { id: huge, problem: { kind: 'limit', message: 'the worker ran out of memory' } },
    { id: small, figures: { inputs: 3 } },
  ]);
});

test('the next session has the project, the view and the theme, and shows unfinished runs as interrupted', async () => {
  const first = await startProject();
  const circuitId = await first.add('sparse.pla', sparsePla({ inputs: 6 }));
  await first.finished(await first.call('startRun', { circuitId, settings: QUICK }));
  await first.call('annotate', { kind: 'run', id: 1, name: 'keeper', notes: 'meets timing' });
  await first.call('startRun', { circuitId, settings: ENDLESS });
  await first.call('saveView', { view: 'netlist of run 1' });
  await first.call('setTheme', { theme: 'dark' });
  first.workbench.shutDown();
  expect(await startWorkbench({ folder: first.folder }).call('startup')).toMatchObject({
    theme: 'dark',
    project: {
      view: 'netlist of run 1',
      runs: [{ name: 'keeper', notes: 'meets timing', status: 'done' }, { status: 'interrupted' }],
    },
  });
});

test('a deleted search keeps its best netlist for the undo, and a deleted run that waited starts again', async () => {
  const { add, call, latest, awaited, finished, workbench } = await startProject();
  const circuitId = await add('sparse.pla', sparsePla());
  const search = await call('startRun', { circuitId, settings: ENDLESS });
  const waiting = await call('startRun', { circuitId, settings: QUICK });
  await awaited('progress', ({ curve }) => curve.length > 0);
  await call('remove', { items: [{ kind: 'circuit', id: circuitId }] });
  expect(latest('project')).toMatchObject({ runs: [], undo: { title: 'Deleted sparse and its 2 runs' } });
  await workbench.project.queue.drained();
  await expect(call('undo', { step: 1 })).rejects.toThrow('changed since');
  await call('undo', { step: latest('project').undo.id });
  expect(await finished(search)).toMatchObject({ status: 'done', figures: { stopped: true, proof: 'proved' } });
  expect(await finished(waiting)).toMatchObject({ status: 'done', figures: { stopped: false } });
  await expectRight(call, search, sparsePla());

  // The same holds for an undo that comes before the search has stopped, and for the undo of its start.
  const next = await call('startRun', { circuitId, settings: ENDLESS });
  await awaited('progress', ({ id, curve }) => id === next && curve.length > 0);
  expect(await call('undo', {})).toBe('Started the run lut4, balanced, 600 s');
  await call('redo', {});
  expect(await finished(next)).toMatchObject({ status: 'done', figures: { stopped: true } });
});

test("another tool's netlist is proved by port name, and a wrong one is never exported", async () => {
  const { add, call, finished } = await startProject();
  const circuitId = await add('majority.pla', MAJORITY_PLA);
  const imported = async (blif) =>
    finished(await call('importNetlist', { circuitId, files: [fileOf('other.blif', blif)] }));
  const right = await imported(majorityBlif());
  expect(right).toMatchObject({ name: 'other', figures: { proof: 'proved', cells: 3, depth: 2 } });
  await expectRight(call, right.id, MAJORITY_PLA);
  const wrong = await imported(majorityBlif('-1 1'));
  const inputs = Object.entries({ a: true, b: true, c: false }).map(([name, value]) => ({ name, value }));
  expect(wrong).toMatchObject({
    figures: { proof: 'different' },
    counterexample: { output: 'y', expected: true, inputs },
  });
  await expect(call('exportRun', { id: wrong.id, format: 'blif' })).rejects.toThrow('differs');
  expect(await imported(majorityBlif('111 1'))).toMatchObject({
    status: 'failed',
    problem: { file: 'other.blif', line: 10 },
  });
});

test("a run keeps its own copy of a user's fabric", async () => {
  const { add, call, finished } = await startProject();
  const circuitId = await add('majority.pla', MAJORITY_PLA);
  const luts = [{ name: 'MYLUT', inputs: ['P', 'Q', 'R'], output: 'Y', parameter: 'MASK' }];
  const described = (name) => ({ file: fileOf('fabric.json', JSON.stringify({ name, lutSize: 3, luts })) });
  await expect(call('addFabric', described('ice40'))).rejects.toThrow('built-in');
  await call('addFabric', described('mine'));
  const { id } = await finished(await call('startRun', { circuitId, settings: { ...QUICK, fabric: 'mine' } }));
  await call('removeFabric', { name: 'mine' });
  await expect(call('startRun', { circuitId, settings: { fabric: 'mine' } })).rejects.toThrow("unknown fabric 'mine'");
  expect((await finished(await call('repeatRun', { id }))).figures.cellCounts).toEqual({ MYLUT: 1 });
});

test.each([
  ['closing the host', ({ workbench }) => workbench.close()],
  ['closing the project', ({ call, workbench }) => call('closeProject').then(() => workbench.close())],
])("%s keeps a running search's best netlist", async (_, close) => {
  const first = await startProject();
  const circuitId = await first.add('sparse.pla', sparsePla({ inputs: 7 }));
  const [id] = await Promise.all([1, 2].map(() => first.call('startRun', { circuitId, settings: ENDLESS })));
  await first.awaited('progress', ({ curve }) => curve.length > 0);
  await close(first);
  const { workbench, call } = startWorkbench();
  expect(workbench.openProject(first.path).runs).toMatchObject([
    { status: 'done', figures: { stopped: true, proof: 'proved' } },
    { status: 'interrupted' },
  ]);
  await expectRight(call, id, sparsePla({ inputs: 7 }));
});
