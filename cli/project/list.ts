import { InputError } from '../../engine/support/errors.ts';
import { contentsOf, openProjectFile, type ProjectContents } from '../../workbench/project.ts';
import { runTableCsv } from '../../workbench/run-table.ts';
import { percent, print, printJson, printTable } from '../output.ts';
import { printable, standingOf } from './report.ts';

export function list(path: string, { json, csv }: { json?: boolean; csv?: boolean }): void {
  if (json && csv) throw new InputError('give --json or --csv, not both');
  const file = openProjectFile(path);
  try {
    const contents = contentsOf(file);
    if (json) printJson(contents);
    else if (csv) process.stdout.write(runTableCsv(contents, contents.runs));
    else printContents(contents);
  } finally {
    file.close();
  }
}

function printContents({ circuits, exampleSets, runs }: ProjectContents): void {
  if (circuits.length + exampleSets.length === 0)
    return print("The project is empty. 'caremap project add' adds a circuit.");
  const circuitRows = circuits.map(({ id, name, revision, figures }) => [
    ...[id, printable(name), revision],
    ...(figures
      ? [figures.inputs, figures.outputs, figures.latches, percent(figures.dontCareShare)]
      : ['', '', '', 'unreadable']),
  ]);
  const exampleRows = exampleSets.map(({ id, name, inputs, outputs, rows }) => [
    id,
    printable(name),
    inputs,
    outputs,
    rows,
  ]);
  const runRows = runs.map((run) => {
    const subject = (run.kind === 'learn' ? exampleSets : circuits).find(
      ({ id }) => id === (run.circuitId ?? run.exampleSetId),
    );
    const { cells = '', depth = '', seconds } = run.figures ?? {};
    return [
      run.id,
      printable(run.name),
      printable(subject?.name ?? ''),
      standingOf(run),
      cells,
      depth,
      seconds?.toFixed(1) ?? '',
    ];
  });
  const tables = [
    {
      header: ['circuit', 'name', 'revision', 'inputs', 'outputs', 'latches', "don't cares"],
      rows: circuitRows,
      texts: 2,
    },
    { header: ['examples', 'name', 'inputs', 'outputs', 'rows'], rows: exampleRows, texts: 2 },
    { header: ['run', 'name', 'of', 'result', 'cells', 'depth', 'seconds'], rows: runRows, texts: 4 },
  ];
  tables
    .filter(({ rows }) => rows.length > 0)
    .forEach(({ header, rows, texts }, index) => {
      if (index > 0) print('');
      printTable([header, ...rows], texts);
    });
}
