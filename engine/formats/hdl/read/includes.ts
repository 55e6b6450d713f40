import { InputError, type Place } from '../../../support/errors.ts';
import type { ReadOptions, Source, SourceFile } from '../../format.ts';
import { openSource } from '../../source.ts';
import { quoted } from '../../../support/text.ts';
import { withLutsAsShifts } from '../lut-function.ts';
import { pathInWorkspace, type YosysFiles } from '../yosys/run-script.ts';
import { addLibraries } from './libraries.ts';
import { Hierarchy } from './source/hierarchy.ts';
import { plainMemoryFile } from './source/memory-file.ts';
import { mentionsIn } from './source/mentions.ts';
import { rewriteStatements } from './source/rewrite.ts';
import { lineCounter } from './source/tokens.ts';

const MEMORY_FILE = /\.(hex|mem|bin|dat|txt)$/i;
const RENAMED = 'caremap-data-';

/** Headers and packages have to be read before what uses them, in whatever order a shell listed the files. */
const comesFirst = ({ name, text }: SourceFile): boolean => /\.s?vh$/i.test(name) || /^[ \t]*package\s/m.test(text);

const radixIn = (code: string): 'b' | 'h' => (code.includes('$readmemb') && !code.includes('$readmemh') ? 'b' : 'h');
const slashed = (path: string): string => path.replaceAll('\\', '/').replace(/^(\.\.?\/)+/, '');

/** A file that a reader asked for and did not get. Only elaboration tells a name that parameters and macros make up. */
export interface MissedFile {
  path: string;
  isIncluded: boolean;
  /** That of the `` `include `` or the `$readmem`. */
  place: Place;
}

export function missedFile({ reason, file, line }: InputError): MissedFile | undefined {
  const [, included] = /open include file '(.*)'$/.exec(reason) ?? /^'(.*)': No such file/.exec(reason) ?? [];
  const path = included ?? /open file [`'](.*)[`']/.exec(reason)?.[1];
  return path === undefined ? undefined : { path, isIncluded: included !== undefined, place: { file, line } };
}

export interface Sources {
  /** The files that were given, and those taken from libraries. */
  files: SourceFile[];
  /** The names in the workspace of the files to read, in order. */
  names: string[];
  /** Those of library files whose modules count only where no earlier file has one of the name. */
  libraries: string[];
  /** The text of all those, and of the files that they include, by the same names. */
  code: Map<string, string>;
  /** What is wrong with each file that was left out, by the name under which Yosys will miss it. */
  faults: Map<string, InputError>;
  /**
   * The modules that may be the top, the likeliest first, where Yosys cannot be left to choose. To choose, it elaborates
   * every module with its default parameters: a library's too, and one whose default names no file.
   */
  roots: string[];
}

/**
 * Puts the sources into the workspace, and with them every file that they include, load or need from a library. A file
 * that is not found, or is no memory's contents, is left for Yosys to miss, since it may be in a branch that is off.
 */
export async function addSources(
  sources: readonly SourceFile[],
  options: ReadOptions,
  workspace: YosysFiles,
  missed: readonly MissedFile[],
): Promise<Sources> {
  const { findInclude, encoding, defines = {} } = options;
  const faults = new Map<string, InputError>();
  const code = new Map<string, string>();
  const added = new Map<string, string>();
  const included = new Set<string>();
  const open: SourceFile[] = [];
  /** The files that strings name, by their paths in the workspace. */
  const named = new Map<string, Source>();
  let renamedCount = 0;

  const find = (path: string, from: string): Source | undefined =>
    findInclude?.(path, from) ?? sources.find(({ name }) => `/${slashed(name)}`.endsWith(`/${slashed(path)}`));
  /** A mere string may be only a part of a name, so nothing that is wrong with its file counts yet. */
  const findIfPlain = (path: string, from: string): Source | undefined => {
    try {
      return find(path, from);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  const opened = async (found: Source): Promise<SourceFile> =>
    sources.find(({ name }) => name === found.name) ?? openSource(found, encoding);
  const noteAbsent = ({ path, isIncluded, place }: MissedFile): void => {
    const cause = `cannot find the ${isIncluded ? 'included' : "memory's"} file ${quoted(path)}`;
    if (!faults.has(path)) faults.set(path, new InputError(cause, place));
  };

  /** Puts a memory's contents at a path, or notes what is wrong with them. */
  const addData = async (found: Source, radix: 'b' | 'h', path: string): Promise<void> => {
    try {
      workspace.put(path, plainMemoryFile(await opened(found), radix));
      faults.delete(path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.set(path, error);
    }
  };

  /** The name in the workspace for a string in a file. It differs where the same string could mean another file elsewhere. */
  const nameFor = async (path: string, directive: string, file: SourceFile, line: number): Promise<string> => {
    const [found, isIncluded] = [(directive ? find : findIfPlain)(path, file.name), directive.startsWith('`')];
    if (!found) {
      if (directive) noteAbsent({ path, isIncluded, place: { file: file.name, line } });
      return path;
    }
    included.add(found.name);
    if (isIncluded) return add(await opened(found));
    if (!directive && (named.get(pathInWorkspace(path)) ?? found).name === found.name) {
      named.set(pathInWorkspace(path), found);
      return path;
    }
    const name = `${RENAMED}${renamedCount++}`;
    await addData(found, radixIn(directive || file.text), name);
    return name;
  };

  const add = async (file: SourceFile): Promise<string> => {
    const cycle = open.findIndex(({ name }) => name === file.name);
    if (cycle >= 0 && open.slice(cycle).every(({ text }) => !/`ifn?def/.test(text))) {
      throw new InputError(`${quoted(file.name)} includes itself without end`, { file: open[open.length - 1].name });
    }
    const known = added.get(file.name);
    if (known !== undefined) return known;
    const name = workspace.add(file.name, file.text);
    added.set(file.name, name);
    open.push(file);
    const parts: string[] = [];
    const lineAt = lineCounter(file.text);
    let copied = 0;
    for (const { path, directive, start, end } of mentionsIn(file.text)) {
      // A memory's file is often named in a parameter, far from the call that loads it.
      if (!directive && !MEMORY_FILE.test(path)) continue;
      parts.push(
        file.text.slice(copied, start),
        `${directive}"${await nameFor(path, directive, file, lineAt(start))}"`,
      );
      copied = end;
    }
    open.pop();
    code.set(
      name,
      (workspace.files[name] = withLutsAsShifts(rewriteStatements(parts.join('') + file.text.slice(copied)))),
    );
    return name;
  };

  /** A simulator looks in the working folder first. The name may also have come from any of the sources. */
  const findMissed = (file: MissedFile): Source | undefined => {
    for (const from of file.path === '' ? [] : ['', file.place.file ?? '', ...added.keys()]) {
      const found = find(file.path, from);
      if (found) return found;
    }
    noteAbsent(file);
    return undefined;
  };

  const ordered = [...sources.filter(comesFirst), ...sources.filter((source) => !comesFirst(source))].filter(
    ({ name }) => sources.length === 1 || !MEMORY_FILE.test(name),
  );
  const names = new Map<string, string>();
  for (const source of ordered) names.set(source.name, await add(source));
  const includes = new Map<string, string>();
  for (const file of missed.filter(({ isIncluded }) => isIncluded)) {
    const found = findMissed(file);
    if (!found) continue;
    included.add(found.name);
    includes.set(file.path, `\`include "${await add(await opened(found))}"\n`);
    workspace.put(file.path, includes.get(file.path) as string);
  }
  const given = [...names].filter(([path]) => names.size === 1 || !included.has(path)).map(([, name]) => name);

  const macros = Object.entries({ SYNTHESIS: '1', YOSYS: '1', ...defines });
  const hierarchy = new Hierarchy(macros, (name) => code.get(name) ?? includes.get(name));
  if (options.findLibraries || missed.length > 0) for (const name of given) hierarchy.add(workspace.files[name]);
  const roots = hierarchy.roots();
  const libraries = await addLibraries(hierarchy, options, workspace, add);
  const [first, later, redefining] = [
    libraries.filter(({ file, redefines }) => !redefines && comesFirst(file)).reverse(),
    libraries.filter(({ file, redefines }) => !redefines && !comesFirst(file)),
    libraries.filter(({ redefines }) => redefines),
  ].map((files) => files.map(({ name }) => name));

  // Each file that is there from the start saves a reading. Where its radix is in doubt, it has to be fit for both.
  const readsBinary = [...code.values()].some((text) => text.includes('$readmemb'));
  for (const [path, found] of named) await addData(found, readsBinary ? 'b' : 'h', path);
  for (const file of missed.filter(({ path, isIncluded }) => !isIncluded && !path.startsWith(RENAMED))) {
    const found = named.get(pathInWorkspace(file.path)) ?? findMissed(file);
    const caller = code.get(added.get(file.place.file ?? '') ?? '') ?? '';
    const call = caller.split('\n', file.place.line).findLast((line) => line.includes('$readmem'));
    if (found) await addData(found, radixIn(call ?? caller), file.path);
  }
  const choosesTop = libraries.length > 0 || missed.some(({ path }) => faults.has(path));
  return {
    files: [...sources, ...libraries.map(({ file }) => file)],
    names: [...first, ...given, ...later],
    libraries: redefining,
    code,
    faults,
    roots: choosesTop ? roots : [],
  };
}
