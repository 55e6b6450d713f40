import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { endingAt } from '../../workbench/results.ts';
import { runTableCsv } from '../../workbench/run-table.ts';
import { fileOf, startProject } from '../support/workbench.ts';

test('the CSV has logic cells and MHz, and scores no wrong netlist', () => {
  const runOf = (id, figures) => ({
    id,
    name: '',
    notes: '',
    kind: 'import',
    circuitId: 1,
    revision: 1,
    figures: { unit: 'lut', fabric: 'ice40', depth: 2, seconds: 0, ...figures },
  });
  const runs = [
    runOf(1, { cells: 10, logicCells: 14, megahertz: 100 }),
    runOf(2, { cells: 8, logicCells: 11, megahertz: 112.5 }),
    runOf(3, { cells: 1, logicCells: 2, megahertz: 400, proof: 'different' }),
  ];
  const figuresFrom = (baseline) =>
    parse(runTableCsv({ circuits: [], exampleSets: [] }, runs, baseline), { bom: true, columns: true }).map((row) =>
      ['fabric', 'logic_cells', 'mhz', 'cells_difference', 'logic_cells_difference', 'mhz_difference']
        .map((column) => row[column])
        .join(),
    );
  expect(figuresFrom(runs[0])).toEqual(['ice40,14,100,0,0,0', 'ice40,11,112.5,-2,-3,12.5', 'ice40,2,400,,,']);
  expect(figuresFrom(runs[2])[1]).toBe('ice40,11,112.5,,,');
});

test('the record of a stopped search ends at the netlist that was kept, and not at a later one without a proof', () => {
  const sizes = [
    [50, 4],
    [44, 4],
    [40, 4],
  ].map(([cells, depth]) => ({ cells, depth }));
  const report = {
    stages: sizes,
    curve: sizes.map((size, seconds) => ({ ...size, seconds })),
    front: [sizes[2], { cells: 38, depth: 5 }],
  };
  const { stages, curve, front } = endingAt({ cells: 44, depth: 4, unit: 'lut' }, report);
  expect([stages, curve, front].map((list) => list.map(({ cells }) => cells))).toEqual([
    [50, 44],
    [50, 44],
    [44, 38],
  ]);
  expect(endingAt({ cells: 41, depth: 4, unit: 'lut' }, report).stages.map(({ cells }) => cells)).toEqual([
    50, 44, 40, 41,
  ]);
});

test("the reader's warnings go with a run into its export, and a missing endmodule is blamed on its own file", async () => {
  const { add, call, finished } = await startProject();
  const circuitId = await add(
    'slip.v',
    'module slip(input a, b, output y);\n  wire both = a & b;\n  assign y = bohth;\nendmodule\n',
  );
  for (const fabric of ['lut4', 'ice40']) {
    const { id, figures, warnings } = await finished(
      await call('startRun', { circuitId, settings: { fabric, effort: 'quick' } }),
    );
    const ofSource = warnings.slice(0, figures.sourceWarnings);
    expect([figures.cells, ofSource]).toEqual([
      0,
      expect.arrayContaining([expect.stringMatching(/^slip\.v:3: .*bohth/)]),
    ]);
    expect((await call('exportRun', { id, format: 'verilog' })).warnings).toEqual(expect.arrayContaining(ofSource));
  }
  const files = [
    fileOf('first.v', '// This module ends at no endmodule.\nmodule first(input x, output y);\n  second u(x, y);\n'),
    fileOf('second.v', 'module second(input x, output y);\n  assign y = !x;\nendmodule\n'),
  ];
  const { problem } = await call('getCircuit', { id: await call('addCircuit', { files }) });
  expect(problem).toMatchObject({ file: 'first.v', line: 2, message: "the module 'first' has no endmodule" });
});

test('Learn holds back no more than its share where rows repeat, and says how many that is', async () => {
  const { call, finished } = await startProject();
  // One pattern has 75 of the 100 rows.
  const rows = Array.from({ length: 100 }, (_, row) =>
    [
      ...Math.max(0, row - 74)
        .toString(2)
        .padStart(5, '0'),
      row % 2 && row > 74 ? 1 : 0,
    ].join(),
  );
  const exampleSetId = await call('addExampleSet', {
    file: fileOf('rows.csv', ['a,b,c,d,e,y', ...rows].join('\n')),
    inputs: 5,
  });
  const settings = { learner: 'idsd', seed: 1, test: { share: 0.2 } };
  for (const seed of [1, 2, 3, 4, 5, 6, 7, 8])
    expect(await call('countExamples', { exampleSetId, settings: { ...settings, seed } })).toEqual({
      train: 80,
      test: 20,
    });
  const { figures } = await finished([await call('startLearning', { exampleSetId, settings })].flat()[0]);
  expect(figures.examples).toEqual({ train: 80, test: 20 });
});
