import { basename, dirname } from 'node:path';
import type { CircuitSource, StoredFile } from '../../db/circuits.ts';
import type { LastReadRecord, ReadSettingsRecord } from '../../db/records.ts';
import { InputError } from '../../engine/support/errors.ts';
import { quoted } from '../../engine/support/text.ts';
import type { FileChoice } from '../api.ts';
import { greatest } from '../sources.ts';
import { isBelow, isWithin } from './disk-files.ts';
import { Gathering, type Search } from './gather.ts';
import { folderOf, isSource, type Link } from './link-record.ts';
import { type ListedDesign, readList } from './listed-design.ts';
import { digestsOf, mergedValue, ownFiles } from './merge.ts';
import { isFile, libraryPlaces } from './search-paths.ts';
import { type DiskFile, SourceTree } from './source-tree.ts';
import { UnitGraph } from './tops.ts';

/** A linked circuit as its files on disk have it. */
export interface DiskDesign extends CircuitSource {
  lastRead: LastReadRecord;
  /** The modules that could be the top, the likeliest first. */
  tops: string[];
  choices: FileChoice[];
  /** The names of the sources that were found and are no part of the design. */
  leftOut: string[];
  warnings: string[];
}

/** The circuit as the project has it. A new one has at most the top and the files that the user has chosen. */
export interface Former {
  source: CircuitSource;
  lastRead?: LastReadRecord;
  chosen?: readonly string[];
}

export function treeOf(link: Link): SourceTree {
  return new SourceTree(link.root, link.within);
}

/** Reads what a link leads to. Afterwards, even after an error, `tree` has the stamps of all that the result depends on. */
export async function findDesign(link: Link, former: Former, tree = treeOf(link)): Promise<DiskDesign> {
  const { folders = [] } = link;
  const list = link.list === undefined ? undefined : await readList(link.list, tree);
  const root = list && isBelow(list.base, folderOf(link)) && isWithin(link.within, list.base) ? list.base : link.root;
  tree.root = root;
  if (root !== undefined) await tree.addFolder(root, link.folder);
  const listed = list?.settings ?? {};
  const settings = { ...mergedValue(former.source.settings, former.lastRead?.settings ?? {}, listed) };
  if (!former.lastRead) settings.top = former.source.settings.top ?? listed.top;
  tree.encoding = settings.encoding;
  const includeFolders = [...folders, ...(list?.includeFolders ?? [])];
  const nearby = root === undefined ? new Set(link.files.map((path) => dirname(path))) : [list?.base ?? root, root];
  if (root !== undefined) for (const folder of folders) await tree.addFolder(folder);

  const given = (list?.files ?? link.files).map((path) => tree.fileAt(path));
  const known = new Set(Object.keys(former.lastRead?.digests ?? {}));
  const search: Search = {
    folders: [...includeFolders, ...nearby, ...(list?.libraryFolders ?? [])],
    defines: settings.defines ?? {},
    preferred: [new Set([...(former.chosen ?? []), ...given.map(({ name }) => name)]), known],
    own: former.lastRead ? ownFiles(former.source, former.lastRead) : [],
    modules: list ? librariesOf(list, tree) : root === undefined ? undefined : 'tree',
  };
  const gathering = new Gathering(tree, search);
  const { top, tops, leftOut } =
    root === undefined
      ? await takeAsGiven(given, gathering)
      : await takeDesign(link, given, { ...former, source: { ...former.source, settings } }, tree, gathering);
  for (const values of [listed, settings]) {
    const strings = Object.values({ ...values.defines, ...values.parameters }).join('\n');
    await gathering.followMentions(strings, { name: '', path: link.list ?? '' }, values === listed);
  }

  const carePath = list?.care ?? link.care;
  const care = carePath === undefined ? undefined : tree.load(tree.fileAt(carePath));
  const { sources, libraries, named } = gathering;
  const taken = new Set([...sources, ...libraries, ...named]);
  const files = distinct([...taken].map((file) => tree.load(file)));
  const counts = new Map<string, number>();
  for (const { name } of files) counts.set(basename(name), (counts.get(basename(name)) ?? 0) + 1);
  const meantFiles = [...gathering.mentions.values()].filter(({ file }) => counts.get(basename(file)) !== 1);
  const found: ReadSettingsRecord = {
    top,
    libraries: libraries.length > 0 ? libraries.map(({ name }) => name) : undefined,
    meantFiles: meantFiles.length > 0 ? meantFiles : undefined,
  };
  return {
    files,
    care,
    settings: root === undefined ? settings : { ...settings, ...found },
    lastRead: {
      digests: digestsOf({ files, care }),
      added: former.lastRead?.added,
      settings: listed,
      modules: [...new Set([...gathering.units, ...tops])],
    },
    tops,
    choices: [...gathering.choices.values()],
    leftOut: leftOut.filter((file) => !taken.has(file)).map(({ name }) => name),
    warnings: [...new Set([...(list?.warnings ?? []), ...gathering.warnings])],
  };
}

/** An error unless it is settled which file each name means. */
export function requireSettled(design: DiskDesign): DiskDesign {
  const open = design.choices.find(({ chosen }) => chosen === undefined);
  if (!open) return design;
  throw new InputError(`${quoted(open.name)} could be in ${open.files.join(' or ')}; link the design again to choose`);
}

function librariesOf(
  { libraryFiles, libraryFolders, libraryExtensions }: ListedDesign,
  tree: SourceTree,
): Search['modules'] {
  for (const folder of libraryFolders) tree.watch(folder);
  return (module) => {
    const places = /^\w+$/.test(module) ? libraryPlaces(module, libraryFolders, libraryExtensions) : [];
    return [...libraryFiles, ...places.filter(isFile).slice(0, 1)].map((path) => tree.fileAt(path));
  };
}

function distinct(files: readonly StoredFile[]): StoredFile[] {
  const byName = new Map<string, StoredFile>();
  for (const file of files) {
    const namesake = byName.get(file.name);
    if (!namesake) byName.set(file.name, file);
    else if (Buffer.compare(namesake.bytes, file.bytes) !== 0)
      throw new InputError('two different files of the design have this name', { file: file.name });
  }
  return [...byName.values()];
}

interface Taken {
  top?: string;
  tops: string[];
  leftOut: DiskFile[];
}

async function takeAsGiven(given: readonly DiskFile[], gathering: Gathering): Promise<Taken> {
  for (const file of given) {
    if (isSource(file.path)) await gathering.take(file);
    else gathering.named.add(file);
  }
  return { tops: [], leftOut: [] };
}

async function takeDesign(
  link: Link,
  given: DiskFile[],
  former: Former,
  tree: SourceTree,
  gathering: Gathering,
): Promise<Taken> {
  const isList = link.list !== undefined;
  // A picked file may since have been renamed, and its modules are then found under the new name.
  const present = given.filter(({ path }) => isList || (tree.watch(path) && isFile(path)));
  const picked = present.filter(({ path }) => isSource(path));
  const walked = isList ? [] : [...tree.walked].filter(({ path }) => isSource(path));
  for (const file of picked) await tree.outline(file);
  await tree.outlineAll(walked.filter(({ isAside }) => !isAside));
  const scope = picked.length > 0 ? picked : walked.filter(({ path }) => isBelow(link.folder ?? folderOf(link), path));
  const hasModule = ({ outline }: DiskFile): boolean => outline?.units.some(({ kind }) => kind === 'module') ?? false;
  if (!scope.some((file) => !file.isAside && hasModule(file))) {
    // The names have misled.
    await tree.outlineAll(scope);
    for (const file of scope) if (hasModule(file) || file.outline?.units.length === 0) file.isAside = false;
  }
  const inDesign = (files: DiskFile[]): DiskFile[] => files.filter(({ isAside }) => !isAside);
  const graph = new UnitGraph(inDesign([...new Set([...picked, ...walked])]));
  const tops = graph.tops(inDesign(scope), ['top', basename(folderOf(link)).toLowerCase().replaceAll('-', '_')]);
  const isBench = (name: string): boolean =>
    scope.some(
      ({ isAside, outline }) => isAside && outline?.units.some((unit) => unit.name === name && unit.kind === 'bench'),
    );
  const wanted = former.source.settings.top;
  const kept = wanted !== undefined && isBench(wanted) ? undefined : wanted;
  // Where the picked files are gone, the modules around them only seem new.
  const known = new Set(Object.keys(former.lastRead?.digests ?? {}));
  const isHeir = (name: string): boolean =>
    !graph.has(kept ?? '') && !graph.names(name, kept ?? '') && graph.overlap(name, known) > 0;
  const top = nextTop(
    kept,
    given.length > 0 && picked.length === 0 ? tops.filter(isHeir) : tops,
    graph,
    former.lastRead,
  );
  const place = { file: link.list && basename(link.list) };
  if (top === undefined && picked.length === 0)
    throw new InputError(`there is no module with ports in ${isList ? 'the list' : (link.folder ?? link.root)}`, place);

  // A list's files are all read, in its order, but for test benches. Of picked files, those without modules are.
  const used = new UnitGraph(picked).below(top ?? '');
  const isTaken = ({ isAside, outline }: DiskFile): boolean =>
    top === undefined ||
    outline?.units.length === 0 ||
    (isList && (!isAside || (outline?.units ?? []).some(({ name }) => used.has(name.toLowerCase()))));
  for (const file of picked.filter(isTaken)) await gathering.take(file);
  for (const file of present.filter(({ path }) => !isSource(path))) gathering.named.add(file);
  if (!(await gathering.takeBelow(top)))
    throw new InputError(`no file has the top module ${quoted(top ?? '')}; name another under Import options`, place);
  return { top, tops, leftOut: scope };
}

/**
 * A design keeps its top, until a new module takes over: one that instantiates it, or one that it was renamed to. No
 * module that was there before does, so a slip in the top's file never makes a part of the design pass for the whole.
 */
function nextTop(
  former: string | undefined,
  tops: string[],
  graph: UnitGraph,
  lastRead?: LastReadRecord,
): string | undefined {
  if (!lastRead) return former ?? tops[0];
  const files = new Set(Object.keys(lastRead.digests));
  const closest = (some: string[]): string | undefined => greatest(some, (name) => graph.overlap(name, files))[0];
  if (former === undefined) return closest(tops);
  const seen = new Set(lastRead.modules);
  const heirs = tops.filter(
    (name) => !seen.has(name) && (!graph.has(former) || graph.below(name).has(former.toLowerCase())),
  );
  return (seen.has(former) ? closest(heirs) : undefined) ?? former;
}
