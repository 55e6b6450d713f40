import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StoredFile } from '../../db/circuits.ts';
import type { ExampleSource } from '../../db/example-sets.ts';
import { parseFabric } from '../../engine/formats/fabric/parse-fabric.ts';
import { stemOf } from '../../engine/formats/source.ts';
import { decodeText } from '../../engine/formats/source.ts';
import { InputError } from '../../engine/support/errors.ts';
import type { FabricInfo, Id, Item } from '../api.ts';
import { CHOICES, fabricInfoOf } from '../catalogue.ts';
import type { Example } from '../examples.ts';
import { linkTo } from '../links/link-record.ts';
import { freshPath } from '../project-paths.ts';
import type { Project } from '../project.ts';
import { withoutFolder } from '../sources.ts';
import { findOrAddCircuit } from './circuits.ts';
import { findLinked, linkCircuit } from './links.ts';

export async function addExampleSet(project: Project, source: ExampleSource, name = stemOf(source.name)): Promise<Id> {
  const figures = await project.pools.files.run('readExamples', source);
  return project.file.exampleSets.add(name, withoutFolder(source), figures);
}

/** A design of several files is copied to a new folder inside `folder`, and linked there, so that the user can edit it. */
export async function addExample(
  project: Project,
  { kind, title, file, care, design }: Example,
  folder: string,
): Promise<Item> {
  if (design) {
    const copy = freshPath(folder, `${title} sources`);
    mkdirSync(copy);
    for (const { name, bytes } of design.files) writeFileSync(join(copy, name), bytes);
    const id = await linkCircuit(project, await findLinked(project, linkTo([copy])), undefined, title);
    project.file.circuits.setBoard(id, design.board);
    return { kind, id };
  }
  if (kind === 'exampleSet') return { kind, id: await addExampleSet(project, { ...file, settings: {} }, title) };
  return { kind, id: (await findOrAddCircuit(project, { files: [file], care, settings: {} }, title)).circuitId };
}

export async function addFabric({ file }: Project, { name, bytes }: StoredFile): Promise<FabricInfo> {
  const fabric = await parseFabric(decodeText({ name, bytes }), name);
  if (CHOICES.fabrics.some((builtIn) => builtIn.name === fabric.name)) {
    throw new InputError(`'${fabric.name}' is a built-in fabric: give this one another name`, { file: name });
  }
  file.saveFabric(fabric.name, JSON.stringify(fabric));
  return fabricInfoOf(fabric);
}

/** Another program would have nowhere to put the result of a run that is deleted under it. */
export function removeItems({ file, queue }: Project, items: readonly Item[]): void {
  const own = new Set(queue.unfinished);
  const foreign = file.runs
    .list()
    .filter(({ id, status }) => (status === 'queued' || status === 'running') && !own.has(id));
  file.transaction(() => {
    file.items.remove(items);
    const lost = foreign.find(({ id }) => !file.runs.has(id));
    if (lost) throw new InputError(`another program is still working on the run ${lost.name}`);
  });
}

/** Undoes or redoes the next step, and gives its title. `step` is the one that the page takes to be the next. */
export function replay({ file: { journal } }: Project, direction: 'undo' | 'redo', step?: number): string | null {
  journal.endStep();
  if (step !== undefined && journal.next(direction)?.id !== step) throw new InputError('the project has changed since');
  return journal.replay(direction) ?? null;
}
