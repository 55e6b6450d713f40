import type { StoredFile } from '../../db/circuits.ts';
import type { ExampleSource } from '../../db/example-sets.ts';
import { parseFabric } from '../../engine/fabric/parse-fabric.ts';
import { stemOf } from '../../engine/formats/source.ts';
import { InputError } from '../../engine/support/errors.ts';
import type { FabricInfo, Id, Item } from '../api.ts';
import { CHOICES, fabricInfoOf } from '../catalogue.ts';
import type { Example } from '../examples.ts';
import type { Project } from '../project.ts';
import { withoutFolder } from '../sources.ts';
import { findOrAddCircuit } from './circuits.ts';

export async function addExampleSet(project: Project, source: ExampleSource, name = stemOf(source.name)): Promise<Id> {
  const figures = await project.pools.files.run('readExamples', source);
  return project.file.exampleSets.add(name, withoutFolder(source), figures);
}

export async function addExample(project: Project, { kind, title, file, care }: Example): Promise<Item> {
  if (kind === 'exampleSet') return { kind, id: await addExampleSet(project, file, title) };
  return { kind, id: (await findOrAddCircuit(project, { files: [file], care, settings: {} }, title)).circuitId };
}

export async function addFabric({ file }: Project, { name, bytes }: StoredFile): Promise<FabricInfo> {
  const fabric = await parseFabric(Buffer.from(bytes).toString(), name);
  if (CHOICES.fabrics.some((builtIn) => builtIn.name === fabric.name)) {
    throw new InputError(`'${fabric.name}' is a built-in fabric: give this one another name`, { file: name });
  }
  file.saveFabric(fabric.name, JSON.stringify(fabric));
  return fabricInfoOf(fabric);
}

/** Gives the token that undoes it. Unfinished runs that go out of sight are cancelled. */
export function removeItems({ file, queue }: Project, items: readonly Item[]): number {
  const token = file.items.remove(items);
  const visible = new Set(file.runs.list().map(({ id }) => id));
  queue.cancel(queue.unfinished.filter((id) => !visible.has(id)));
  return token;
}
