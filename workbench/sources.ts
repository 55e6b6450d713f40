import { dirname, posix, resolve } from 'node:path';
import type { CircuitSource, StoredFile } from '../db/circuits.ts';
import type { ReadOptions } from '../engine/formats/format.ts';
import { formatOfPath } from '../engine/formats/formats.ts';
import { mentionsIn } from '../engine/formats/hdl/read/source/mentions.ts';
import { sourceText } from '../engine/formats/read.ts';
import { quoted } from '../engine/support/text.ts';
import { InputError } from '../engine/support/errors.ts';
import { runGhdl } from './ghdl.ts';

// A stored circuit has no folders around it. What its Verilog includes is among its files, and is found by name.

export type { CircuitSource };

const HEADER = /\.s?vh$/i;
const HEADER_OR_DATA = /\.(s?vh|h|inc|hex|mem|mif|coe|bin|dat|init)$/i;
/** The name of a memory's file is often a parameter's value, and that of a header sometimes a macro's. */
const FILE_NAME = /^[^\s"]*\.[a-z]\w{0,7}$|\.(hex|mem|bin|dat|init|txt|s?vh)$/i;
const WRITING_CALL = /\$(fopen|dumpfile|writemem[bh]|display|write)\s*\(\s*$/;

function nameOf(path: string): string {
  return path.replace(/^.*[\\/]/s, '');
}

/** Whether a file's name shows it to be a source, a header or a memory's contents. */
export function isPartOfDesign(name: string): boolean {
  return HEADER_OR_DATA.test(name) || (formatOfPath(name)?.severalFiles ?? false);
}

export interface MentionedFile {
  path: string;
  /** False for a string that only looks like a file's name. */
  isCertain: boolean;
  isHeader: boolean;
}

/** The files that a source includes, or may load into a memory. */
export function mentionedFiles(code: string): MentionedFile[] {
  return [...mentionsIn(code)].flatMap(({ path, directive, start }) => {
    const isHeader = directive.startsWith('`') || HEADER.test(path);
    const couldBeRead = (): boolean =>
      FILE_NAME.test(path) &&
      (isHeader || !formatOfPath(path)?.severalFiles) &&
      !WRITING_CALL.test(code.slice(Math.max(0, start - 40), start));
    return path !== '' && (directive || couldBeRead()) ? { path, isCertain: directive !== '', isHeader } : [];
  });
}

/** All the items that have the highest score. */
export function greatest<Item>(items: readonly Item[], score: (item: Item) => number): Item[] {
  const scores = items.map(score);
  const most = scores.reduce((a, b) => Math.max(a, b), -Infinity);
  return items.filter((_, at) => scores[at] === most);
}

export function withoutFolder({ name, bytes }: StoredFile): StoredFile {
  return { name: nameOf(name), bytes };
}

const isSame = (a: StoredFile, b: StoredFile): boolean => Buffer.compare(a.bytes, b.bytes) === 0;
const segmentsOf = (path: string): string[] => path.split(/[\\/]/).filter((name) => !/^\.{0,2}$/.test(name));
const sharedStart = (a: string[], b: string[]): number => [...a, ''].findIndex((name, at) => name !== b[at]);

/** How many folders two files' paths have in common, with those at the start counting most. */
export function nearness(a: string, b: string): number {
  const [own, others] = [a, b].map((path) => segmentsOf(path).slice(0, -1));
  return sharedStart(own, others) + own.filter((folder) => others.includes(folder)).length;
}

/** The files of a path's name whose folders end most like the path's. */
export function endingLike<File extends { name: string }>(files: readonly File[], path: string): File[] {
  const namesakes = files.filter(({ name }) => nameOf(name) === nameOf(path));
  return greatest(namesakes, ({ name }) => sharedStart(segmentsOf(name).reverse(), segmentsOf(path).reverse()));
}

/**
 * Files are passed on to other people, so they keep no paths of this machine. Where different files have one name, all
 * keep the folders below the one that they share.
 */
export function withoutFolders({ files, care, settings }: CircuitSource): CircuitSource {
  const firsts = new Map(files.map((file) => [nameOf(file.name), file]));
  const hasNamesakes = files.some((file) => !isSame(file, firsts.get(nameOf(file.name)) ?? file));
  const folders = files.map(({ name }) => segmentsOf(dirname(resolve(name))));
  const shared = Math.min(...folders.map((folder) => sharedStart(folder, folders[0])));
  const shortened = (name: string): string =>
    hasNamesakes ? segmentsOf(resolve(name)).slice(shared).join('/') : nameOf(name);
  return {
    files: [...new Map(files.map(({ name, bytes }) => [shortened(name), bytes]))].map(([name, bytes]) => ({
      name,
      bytes,
    })),
    care: care && withoutFolder(care),
    settings: settings.libraries
      ? { ...settings, libraries: [...new Set(settings.libraries.map(shortened))] }
      : settings,
  };
}

/** A source to be stored. Reading with the options that come back adds to it each file that is found. */
export function recordSource(
  files: readonly StoredFile[],
  options: ReadOptions,
): { source: CircuitSource; options: ReadOptions } {
  const { care, findInclude, findLibraries, runGhdl, ...settings } = options;
  const source: CircuitSource = { files: [...files], care, settings };
  const isNew = ({ name }: StoredFile): boolean => source.files.every((file) => resolve(file.name) !== resolve(name));
  const recording: ReadOptions = {
    runGhdl,
    findInclude(path, includedBy) {
      const found = findInclude?.(path, includedBy);
      if (found && isNew(found)) source.files.push(found);
      return found;
    },
    findLibraries:
      findLibraries &&
      ((module) => {
        const found = findLibraries(module);
        for (const file of found.filter(isNew)) {
          source.files.push(file);
          (source.settings.libraries ??= []).push(file.name);
        }
        return found;
      }),
  };
  return { source, options: { ...options, ...recording } };
}

/** The files that are named to a reader, in order. It finds the others by itself. */
export async function filesToRead({ files, settings }: CircuitSource): Promise<StoredFile[]> {
  const verilog = files.filter(({ name }) => formatOfPath(name)?.severalFiles);
  if (files.length === 1 || verilog.length === 0) return files;
  const texts = await Promise.all(verilog.map((file) => sourceText(file, settings.encoding)));
  const mentioned = new Set(
    mentionedFiles([...texts, ...Object.values(settings.defines ?? {})].join('\n')).map(({ path }) => nameOf(path)),
  );
  // A file of no known format is data for `$readmemh`. Macros in a header that nothing includes have to come first.
  const read = files.filter(
    ({ name }) =>
      formatOfPath(name)?.severalFiles && !mentioned.has(nameOf(name)) && !settings.libraries?.includes(name),
  );
  return read.sort((a, b) => Number(HEADER.test(b.name)) - Number(HEADER.test(a.name)));
}

/** The file that a path leads to from the including one, or else the one whose name ends most like the path. */
function findStored({ files, settings }: CircuitSource, path: string, includedBy: string): StoredFile | undefined {
  const meant = settings.meantFiles?.find((mention) => mention.from === includedBy && mention.path === path)?.file;
  const wanted = meant ?? (includedBy && posix.join(posix.dirname(includedBy), path));
  const exact = files.find(({ name }) => name === wanted);
  if (exact) return exact;
  const [found, ...others] = endingLike(files, path);
  const rival = others.find((other) => !isSame(found, other));
  if (!rival) return found;
  throw new InputError(`among the stored files, ${quoted(path)} could be ${found.name} or ${rival.name}; rename one`);
}

/** The folders in which a simulator has to look, to find the stored files that the sources name. */
export async function includeFoldersOf(source: CircuitSource): Promise<string[]> {
  const folders = new Set<string>();
  for (const file of source.files.some(({ name }) => name.includes('/')) ? source.files : []) {
    const text = formatOfPath(file.name)?.severalFiles
      ? await sourceText(file, source.settings.encoding).catch(() => '')
      : '';
    for (const { path } of mentionedFiles(text ?? '')) {
      const end = posix.normalize(`/${path}`);
      const names = source.files.map(({ name }) => name).filter((name) => name.endsWith(end));
      const isBeside = names.includes(posix.join(posix.dirname(file.name), path));
      const meant = source.settings.meantFiles?.find(
        (mention) => mention.from === file.name && mention.path === path,
      )?.file;
      const name = names.find((one) => one === (meant ?? one));
      if (name && !isBeside) folders.add(name.slice(0, -end.length));
    }
  }
  return [...folders];
}

/** What to hand to a reader for a stored source. */
export async function readerArguments(source: CircuitSource): Promise<[StoredFile[], ReadOptions]> {
  const { files, care } = source;
  const { libraries, ...settings } = source.settings;
  delete settings.meantFiles;
  const findInclude: ReadOptions['findInclude'] = (path, includedBy) => findStored(source, path, includedBy);
  const findLibraries = libraries && (() => libraries.flatMap((name) => files.filter((file) => file.name === name)));
  return [await filesToRead(source), { ...settings, care, findInclude, findLibraries, runGhdl }];
}
