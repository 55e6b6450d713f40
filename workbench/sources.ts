import { dirname, posix, resolve } from 'node:path';
import type { CircuitSource, StoredFile } from '../db/circuits.ts';
import type { ReadOptions } from '../engine/formats/format.ts';
import { formatOfPath } from '../engine/formats/formats.ts';
import { sourceText } from '../engine/formats/read.ts';
import { quoted } from '../engine/support/text.ts';
import { InputError } from '../engine/support/errors.ts';
import { runGhdl } from './ghdl.ts';

// A stored circuit has no folders around it. What its Verilog includes is among its files, and is found by name.

export type { CircuitSource };

const INCLUDE = /`include\s*"([^"]*)"/g;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const READ_MEMORY = /\$readmem[bh]\s*\(\s*"([^"]*)"/g;
/** The name of a memory's file is often a parameter's value, and that of a header sometimes a macro's. */
const DATA_FILE = /"([^"\n]*\.(?:hex|mem|bin|dat|init|txt|s?vh))"/gi;
const HEADER = /\.s?vh$/i;

function nameOf(path: string): string {
  return path.replace(/^.*[\\/]/s, '');
}

/** The paths of the files that a Verilog text includes, or may load into a memory. */
export function mentionedFiles(verilog: string): string[] {
  const code = verilog.replace(COMMENT, '');
  return [INCLUDE, READ_MEMORY, DATA_FILE].flatMap((pattern) => Array.from(code.matchAll(pattern), ([, path]) => path));
}

export function withoutFolder({ name, bytes }: StoredFile): StoredFile {
  return { name: nameOf(name), bytes };
}

const isSame = (a: StoredFile, b: StoredFile): boolean => Buffer.compare(a.bytes, b.bytes) === 0;
const segmentsOf = (path: string): string[] => path.split(/[\\/]/).filter((name) => !/^\.{0,2}$/.test(name));
const sharedStart = (a: string[], b: string[]): number => [...a, ''].findIndex((name, at) => name !== b[at]);

/**
 * Files are passed on to other people, so they keep no paths of this machine. Where different files have one name, all
 * keep the folders below the one that they share.
 */
export function withoutFolders({ files, care, settings }: CircuitSource): CircuitSource {
  const hasNamesakes = files.some((a) => files.some((b) => nameOf(a.name) === nameOf(b.name) && !isSame(a, b)));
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
    mentionedFiles([...texts, ...Object.values(settings.defines ?? {})].join('\n')).map(nameOf),
  );
  // A file of no known format is data for `$readmemh`. Macros in a header that nothing includes have to come first.
  const read = files.filter(
    ({ name }) => formatOfPath(name) && !mentioned.has(nameOf(name)) && !settings.libraries?.includes(name),
  );
  return read.sort((a, b) => Number(HEADER.test(b.name)) - Number(HEADER.test(a.name)));
}

/** The file that a path leads to from the including one, or else the one whose name ends most like the path. */
function findStored(files: readonly StoredFile[], path: string, includedBy: string): StoredFile | undefined {
  const beside = includedBy && files.find(({ name }) => name === posix.join(posix.dirname(includedBy), path));
  if (beside) return beside;
  const likeness = ({ name }: StoredFile): number =>
    sharedStart(segmentsOf(name).reverse(), segmentsOf(path).reverse());
  const most = Math.max(1, ...files.map(likeness));
  const [found, ...others] = files.filter((file) => likeness(file) === most);
  const rival = others.find((other) => !isSame(found, other));
  if (!rival) return found;
  throw new InputError(`among the stored files, ${quoted(path)} could be ${found.name} or ${rival.name}; rename one`);
}

/** What to hand to a reader for a stored source. */
export async function readerArguments(source: CircuitSource): Promise<[StoredFile[], ReadOptions]> {
  const { files, care } = source;
  const { libraries, ...settings } = source.settings;
  const findInclude: ReadOptions['findInclude'] = (path, includedBy) => findStored(files, path, includedBy);
  const findLibraries = libraries && (() => libraries.flatMap((name) => files.filter((file) => file.name === name)));
  return [await filesToRead(source), { ...settings, care, findInclude, findLibraries, runGhdl }];
}
