import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname } from 'node:path';
import { z } from 'zod';
import { formatOfPath } from '../../engine/formats/formats.ts';
import { InputError } from '../../engine/support/errors.ts';
import { isBelow, isWithin } from './disk-files.ts';
import { isFile } from './search-paths.ts';

/** What a circuit follows. All paths are absolute. */
export const linkRecord = z.object({
  /** The files that were given one by one. */
  files: z.array(z.string()),
  /** The folder that was given in their place, or the file list. */
  folder: z.string().optional(),
  list: z.string().optional(),
  /** Where the design's top and modules are searched for. Without it, the design is the given files and those that they name. */
  root: z.string().optional(),
  /** Include folders. */
  folders: z.array(z.string()).optional(),
  care: z.string().optional(),
  /** For a link that a browser made, the folder that it must not leave. */
  within: z.string().optional(),
});

export type Link = z.infer<typeof linkRecord>;

/** A folder of this name holds a project's sources, and has its headers and data beside it. */
const SOURCES = /[\\/]((rtl|hdl)([\\/][^\\/]+)?|src|sources?|verilog|vhdl)$/i;

export function isFileList(path: string): boolean {
  return /\.(f|vc|lst|flist|filelist)$|(^|[\\/])(files|filelist|sources)\.txt$/i.test(path);
}

export function isSource(path: string): boolean {
  return formatOfPath(path)?.severalFiles ?? false;
}

/** The folder that holds some files, or the first one's where they lie far apart. */
function commonFolder(files: readonly string[]): string {
  let folder = dirname(files[0]);
  for (const file of files) while (!isBelow(folder, file) && dirname(folder) !== folder) folder = dirname(folder);
  return isBelow(folder, homedir()) ? dirname(files[0]) : folder;
}

function rootAround(folder: string, within: string | undefined): string {
  const outer = folder.replace(SOURCES, '');
  return outer !== '' && !isBelow(outer, homedir()) && isWithin(within, outer) ? outer : folder;
}

/** The link for what a user has picked: a folder, a file list, source files, or one file of another format. */
export function linkTo(picked: readonly string[], folders: string[] = [], within?: string): Link {
  const [first] = picked;
  const whole = picked.find((path) => isFileList(path) || (!isFile(path) && statSync(path, { throwIfNoEntry: false })));
  if (whole !== undefined && picked.length > 1)
    throw new InputError('link one folder or one file list, or else source files');
  if (whole !== undefined) {
    const isList = isFile(first);
    const root = rootAround(isList ? dirname(first) : first, within);
    return { files: [], ...(isList ? { list: first } : { folder: first }), root, folders, within };
  }
  const sources = picked.filter(isSource);
  if (sources.length > 0)
    return { files: [...picked], root: rootAround(commonFolder(sources), within), folders, within };
  if (picked.length > 1)
    throw new InputError("only a design's sources make one circuit together: link the others one at a time");
  return { files: [first], within };
}

export function folderOf({ root, files }: Link): string {
  return root ?? dirname(files[0]);
}
