import type { ReadOptions, SourceFile } from '../../format.ts';
import { openSource } from '../../source.ts';
import { lookUp } from '../yosys/primitives.ts';
import type { YosysFiles } from '../yosys/run-script.ts';
import { type Hierarchy, OUTSIDE } from './source/hierarchy.ts';

export interface LibraryFile {
  file: SourceFile;
  /** Its name in the workspace. */
  name: string;
  /** Whether it also has a module that an earlier file defines, and which has to give way. */
  redefines: boolean;
}

/**
 * Takes from the libraries each file that defines a module which the design uses and lacks, as a simulator does.
 * `add` puts a file into the workspace. A library's model of one of the family's primitives is passed over.
 */
export async function addLibraries(
  hierarchy: Hierarchy,
  { findLibraries, encoding, inference, top = OUTSIDE }: ReadOptions,
  workspace: YosysFiles,
  add: (file: SourceFile) => Promise<string>,
): Promise<LibraryFile[]> {
  const opened = new Map<string, { file: SourceFile; defined: string[] }>();
  const fileOf = async (module: string): Promise<SourceFile | undefined> => {
    for (const source of findLibraries?.(module) ?? []) {
      const file = opened.get(source.name)?.file ?? (await openSource(source, encoding));
      if (!opened.has(source.name)) opened.set(source.name, { file, defined: hierarchy.definedIn(file.text) });
      if (opened.get(source.name)?.defined.includes(module)) return file;
    }
    return undefined;
  };
  const isPrimitive = async (module: string): Promise<boolean> =>
    inference !== undefined &&
    /^r?[A-Z]\w*$/.test(module) &&
    module in (await lookUp([module], inference.family, workspace));

  const libraries: LibraryFile[] = [];
  const needed = new Set([...hierarchy.uses.keys(), top]);
  for (const module of needed) {
    const file = hierarchy.uses.has(module) ? undefined : await fileOf(module);
    if (file && !(await isPrimitive(module))) {
      const [known, name] = [new Set(hierarchy.uses.keys()), await add(file)];
      libraries.push({ file, name, redefines: hierarchy.add(workspace.files[name]).some((one) => known.has(one)) });
    }
    for (const used of [...(hierarchy.uses.get(module) ?? []), ...(hierarchy.uses.get(OUTSIDE) ?? [])])
      needed.add(used);
  }
  return libraries;
}
