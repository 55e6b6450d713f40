import type { CircuitSource, RevisionContent, RevisionKey, StoredFile } from '../../db/circuits.ts';
import { isReadForFamily } from '../../engine/formats/formats.ts';
import { stemOf } from '../../engine/formats/source.ts';
import { InputError, located } from '../../engine/support/errors.ts';
import type { CircuitDetail, Id, TruthTable } from '../api.ts';
import { csvText } from '../csv.ts';
import type { StoredDesign } from '../jobs/reading.ts';
import { fitsTable } from '../limits.ts';
import { safeFileName } from '../names.ts';
import { problemOf } from '../problems.ts';
import type { Project } from '../project.ts';
import { withoutFolders } from '../sources.ts';

/** Reads a source. An error in it is a result, to be shown at its line. */
export function readOrExplain({ pools }: Project, source: CircuitSource): Promise<RevisionContent> {
  return pools.files.run('readSource', source).catch((error: unknown) => ({ problem: problemOf(error) }));
}

export function latestRevision({ file }: Project, circuitId: Id): RevisionKey {
  return { circuitId, revision: file.circuits.get(circuitId).revision };
}

export function latestLogic(project: Project, circuitId: Id): Uint8Array {
  return project.file.circuits.logic(latestRevision(project, circuitId));
}

export function storedDesign({ file: { circuits } }: Project, key: RevisionKey): StoredDesign {
  const { format } = circuits.get(key.circuitId, key.revision).figures ?? {};
  return {
    logic: circuits.logic(key),
    source: isReadForFamily(format) ? circuits.source(key) : undefined,
    warnings: circuits.description(key)?.warnings.map((warning) => located(warning.message, warning)),
  };
}

export function circuitNameOf({ files, settings }: CircuitSource): string {
  return settings.top ?? stemOf(files[0].name);
}

/** Adds a circuit unless the project has the same one. A source that cannot be read is refused. */
export async function findOrAddCircuit(project: Project, source: CircuitSource, name?: string): Promise<RevisionKey> {
  const { file, pools } = project;
  const known = file.circuits.find(source);
  if (known) return known;
  // The logic keeps the names of its files, so they are read without their folders. An error gets its folder back.
  const stored = withoutFolders(source);
  const reading = await pools.files.run('readSource', stored).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    const given = [...source.files, source.care][
      [...stored.files, stored.care].findIndex((other) => other?.name === error.file)
    ];
    throw given ? new InputError(error.reason, { file: given.name, line: error.line }) : error;
  });
  // Another program may have added it meanwhile.
  return file.transaction(
    () => file.circuits.find(source) ?? file.circuits.add(name ?? circuitNameOf(source), stored, reading),
  );
}

export async function circuitDetail(
  { file, pools, links }: Project,
  id: Id,
  revision?: number,
): Promise<CircuitDetail> {
  const summary = file.circuits.get(id, revision);
  const key = { circuitId: id, revision: summary.revision };
  const source = file.circuits.source(key);
  const description = file.circuits.description(key);
  return {
    ...summary,
    ...(description ?? { warnings: [], inputs: [], latches: [], outputs: [], exactShares: true }),
    link: links.states().get(id),
    settings: source.settings,
    sources: await pools.files.run('sourceTexts', source),
    tabular: summary.figures !== undefined && fitsTable(summary.figures),
  };
}

/** A table is kept as the CSV file that says the same, so it has a source like any other circuit. */
export async function saveTruthTable(project: Project, table: TruthTable, id?: Id, name = 'Truth table'): Promise<Id> {
  const { circuits } = project.file;
  const stem =
    id === undefined ? safeFileName(name) : stemOf(circuits.source(latestRevision(project, id)).files[0].name);
  const source = { files: [tableFile(stem, table)], settings: {} };
  const reading = await project.pools.files.run('readSource', source);
  const read = [...reading.description.inputs, ...reading.description.outputs.map((output) => output.name)];
  const lost = [...table.inputs, ...table.outputs].find((column, index) => read[index] !== column.trim());
  if (lost !== undefined) throw new InputError(`a table's column cannot be named '${lost}'`);
  return (
    id === undefined
      ? circuits.add(name, source, reading)
      : circuits.revise(id, source, reading, 'Edited the truth table')
  ).circuitId;
}

function tableFile(stem: string, { inputs, outputs, rows }: TruthTable): StoredFile {
  const names = [...inputs, ...outputs].map((name) => name.trim());
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (names.includes('')) throw new InputError('every column needs a name');
  if (repeated !== undefined) throw new InputError(`two columns are named '${repeated}'`);
  if (rows.length !== 2 ** inputs.length || rows.some((row) => row.length !== outputs.length)) {
    throw new InputError(`the table needs ${2 ** inputs.length} rows of ${outputs.length} values`);
  }
  const body = rows.map((row, index) => [
    ...index.toString(2).padStart(inputs.length, '0'),
    '',
    ...row.replaceAll('-', 'X'),
  ]);
  return { name: `${stem}.csv`, bytes: Buffer.from(csvText([[...inputs, '', ...outputs], ...body])) };
}

/** The learned logic becomes an AIGER file, and that a circuit. */
export async function circuitFromRun({ file, pools }: Project, id: Id): Promise<Id> {
  const { origin, figures } = file.runs.get(id);
  if (origin.kind !== 'learn') throw new InputError('only a learning run can be made a circuit');
  const examples = file.exampleSets.list().find((set) => set.id === origin.exampleSetId);
  const name = `${examples?.name} (learned by ${figures?.method})`;
  const learned = await pools.files.run('learnedFile', file.runs.netlist(id));
  const source = { files: [learned], settings: {} };
  return file.circuits.add(name, source, await pools.files.run('readSource', source), id).circuitId;
}
