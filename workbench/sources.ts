import type { CircuitSource, StoredFile } from '../db/circuits.ts';
import type { ReadOptions } from '../engine/formats/format.ts';
import { formatOfPath } from '../engine/formats/formats.ts';
import { sourceText } from '../engine/formats/read.ts';
import { InputError } from '../engine/support/errors.ts';

// A stored circuit has no folders around it. What its Verilog includes is among its files, and is found by name.

export type { CircuitSource };

const INCLUDE = /`include\s*"([^"]*)"/g;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const READ_MEMORY = /\$readmem[bh]\s*\(\s*"([^"]*)"/g;
/** The name of a memory's file is often a parameter's value. */
const DATA_FILE = /"([^"\n]*\.(?:hex|mem|bin|dat|init))"/gi;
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

/** Files are passed on to other people, so they keep no paths of this machine. */
export function withoutFolders({ files, care, settings }: CircuitSource): CircuitSource {
  return { files: files.map(withoutFolder), care: care && withoutFolder(care), settings };
}

/** A source to be stored. Reading with the options that come back adds to it each file that is included. */
export function recordSource(
  files: readonly StoredFile[],
  options: ReadOptions,
): { source: CircuitSource; options: ReadOptions } {
  const { care, findInclude, ...settings } = options;
  const source = { files: [...files], care, settings };
  const record: ReadOptions['findInclude'] = (path, includedBy) => {
    const found = findInclude?.(path, includedBy);
    if (!found) return undefined;
    const namesake = source.files.find(({ name }) => nameOf(name) === nameOf(found.name));
    if (!namesake) source.files.push(found);
    else if (Buffer.compare(namesake.bytes, found.bytes) !== 0) {
      throw new InputError(`it cannot be stored beside ${namesake.name}, which has the same name`, {
        file: found.name,
      });
    }
    return found;
  };
  return { source, options: { ...options, findInclude: record } };
}

/** The files that are named to a reader, in order. It finds the others by itself. */
export async function filesToRead({ files, settings }: CircuitSource): Promise<StoredFile[]> {
  const verilog = files.filter(({ name }) => formatOfPath(name)?.severalFiles);
  if (files.length === 1 || verilog.length === 0) return files;
  const texts = await Promise.all(verilog.map((file) => sourceText(file, settings.encoding)));
  const mentioned = new Set(mentionedFiles(texts.join('\n')).map(nameOf));
  // A file of no known format is data for `$readmemh`. Macros in a header that nothing includes have to come first.
  const read = files.filter(({ name }) => formatOfPath(name) && !mentioned.has(nameOf(name)));
  return read.sort((a, b) => Number(HEADER.test(b.name)) - Number(HEADER.test(a.name)));
}

/** What to hand to a reader for a stored source. */
export async function readerArguments(source: CircuitSource): Promise<[StoredFile[], ReadOptions]> {
  const { files, care, settings } = source;
  const findInclude = (path: string): StoredFile | undefined => files.find(({ name }) => nameOf(name) === nameOf(path));
  return [await filesToRead(source), { ...settings, care, findInclude }];
}
