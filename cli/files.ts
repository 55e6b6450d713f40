import {
  accessSync,
  chmodSync,
  constants,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ColumnRole, ReadOptions, Source } from '../engine/formats/format.ts';
import { canRead, canWrite, formatNamed, formatOfPath, FORMATS } from '../engine/formats/formats.ts';
import { LIMITS, tooLarge } from '../engine/support/limits.ts';
import type { ReadResult } from '../engine/formats/read.ts';
import { InputError } from '../engine/support/errors.ts';
import { includePlaces, isFile, libraryPlaces } from '../workbench/links/search-paths.ts';
import { runGhdl } from '../workbench/ghdl.ts';
import { wholeNumber } from './arguments.ts';
import { CAUSES, fileError } from './file-errors.ts';
import { noteInput, noteOutput } from './file-roles.ts';
import { STANDARD_OUTPUT, warn, writeOut } from './output.ts';
import { readWithProgress } from './read-with-progress.ts';

/** In place of a path: standard input or standard output. */
const STANDARD_STREAM = '-';

export interface ReadFlags extends Pick<
  ReadOptions,
  'encoding' | 'inputs' | 'empty' | 'unlisted' | 'top' | 'tieUndriven' | 'reader'
> {
  inputFormat?: string;
  care?: string;
  column?: ReadOptions['columns'];
  include?: string[];
  libraryFile?: string[];
  libraryFolder?: string[];
  libraryExtension?: string[];
  readTime?: number;
  param?: Record<string, string>;
  define?: Record<string, string>;
}

export function addReadOptions(command: Command): Command {
  const formats = FORMATS.filter(canRead).map(({ name }) => name);
  const options = [
    new Option('--care <file>', 'a circuit whose one output is 1 for the inputs that can occur'),
    new Option('--top <name>', 'the module, entity, BLIF model or sheet to read'),
    new Option('--param <name=value>', 'set a parameter or a generic of the top module (repeatable)').argParser(
      assignments(),
    ),
    new Option('-D, --define <name[=value]>', 'define a Verilog macro; also +define+ (repeatable)').argParser(
      assignments('1'),
    ),
    repeatable('-I, --include <folder>', 'look there too for the files that Verilog includes; also +incdir+'),
    // These two never reach a command, since simulator-arguments.ts puts the words of each list in its place.
    repeatable('-f, --file-list <file>', 'take files and flags from a list, as a simulator does'),
    repeatable('-F, --relative-list <file>', "the same, with paths that start from the list's own folder"),
    repeatable('-v, --library-file <file>', 'take from this file the modules that the sources lack'),
    repeatable('-y, --library-folder <folder>', 'look there for a missing module, in the file of its name'),
    repeatable('-Y, --library-extension <.ext>', 'the extension of such files, in place of .v and .sv; also +libext+'),
    new Option('--reader <name>', "read Verilog with slang or with Yosys's own reader, and not the other").choices([
      'slang',
      'yosys',
    ]),
    new Option('--read-time <seconds>', 'stop Yosys if it has not read the design by then (default: 1200)').argParser(
      wholeNumber(1),
    ),
    new Option('--inputs <n>', 'in a table without an empty column, the first n columns are the inputs').argParser(
      wholeNumber(0),
    ),
    ...tableOptions(),
    new Option('--unlisted <meaning>', 'the rows that a table leaves out; free unless given').choices(['free', 'zero']),
    new Option('--tie-undriven', 'read a net that nothing drives as 0, with a warning'),
    new Option('--input-format <name>', `where the file's name misleads: ${formats.join(', ')}`),
    new Option('--encoding <name>', 'the encoding of text that is not UTF-8, such as windows-1252'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Reading:'));
  return command;
}

export function tableOptions(): Option[] {
  const role = (text: string, earlier?: ReadOptions['columns']): ReadOptions['columns'] => {
    const [, name, value] = /^(.+)=(input|output|ignore)$/s.exec(text) ?? [];
    if (name === undefined) throw new InvalidArgumentError('Expected NAME=input, NAME=output or NAME=ignore.');
    return { ...earlier, [name]: value as ColumnRole };
  };
  return [
    new Option(
      '--column <name=role>',
      "a table's column is an input, an output, or one to ignore (repeatable)",
    ).argParser(role),
    new Option('--empty <meaning>', "a table's empty cells; an error unless given").choices(['free', 'zero']),
  ];
}

export function repeatable(flags: string, help: string): Option {
  return new Option(flags, `${help} (repeatable)`).argParser((value, earlier: string[] = []) => [...earlier, value]);
}

function assignments(implied?: string): (text: string, earlier?: Record<string, string>) => Record<string, string> {
  return (text, earlier) => {
    const [, name, value = implied] = /^([^=]+)(?:=(.*))?$/s.exec(text) ?? [];
    if (name === undefined || value === undefined) throw new InvalidArgumentError('Expected NAME=VALUE.');
    return { ...earlier, [name]: value };
  };
}

export function readOptions(flags: ReadFlags): ReadOptions {
  const { encoding, inputs, unlisted, top, tieUndriven, reader, include = [], libraryFolder = [] } = flags;
  return {
    encoding,
    inputs,
    columns: flags.column,
    empty: flags.empty,
    unlisted,
    top,
    tieUndriven,
    reader,
    readSeconds: flags.readTime,
    format: flags.inputFormat,
    care: flags.care === undefined ? undefined : loadSource(flags.care),
    parameters: flags.param,
    defines: flags.define,
    findInclude: (path, includedBy) => {
      const found = includePlaces(path, [dirname(includedBy), ...include, '.', ...libraryFolder]).find(isFile);
      return found === undefined ? undefined : loadSource(found);
    },
    findLibraries: libraryFinder(flags),
    runGhdl,
  };
}

function libraryFinder(flags: ReadFlags): ReadOptions['findLibraries'] {
  const { libraryFile = [], libraryFolder = [], libraryExtension } = flags;
  if (libraryFile.length + libraryFolder.length === 0) return undefined;
  const files = libraryFile.map(loadSource);
  return (module) => {
    const paths = libraryPlaces(module, libraryFolder, libraryExtension);
    return [...files, ...paths.filter(isFile).slice(0, 1).map(loadSource)];
  };
}

export function loadSource(path: string): Source {
  try {
    if (path === STANDARD_STREAM) {
      noteInput('stdin', 0);
      return { name: 'stdin', bytes: readFileSync(0) };
    }
    noteInput(path);
    if (statSync(path).size > LIMITS.bytes) throw tooLarge(path);
    return { name: path, bytes: readFileSync(path) };
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}

/** Reads a circuit and prints the reader's warnings. */
export async function loadCircuit(paths: readonly string[], flags: ReadFlags): Promise<ReadResult> {
  const result = await readWithProgress(paths.map(loadSource), readOptions(flags));
  result.warnings.forEach(warn);
  return result;
}

/** The name of the format to write. It also checks the path, so that a mistake shows before the work is done. */
export function outputFormat(path: string, flag?: string): string {
  const format = flag === undefined ? formatOfPath(path) : formatNamed(flag);
  if (!format || !canWrite(format)) {
    const extensions = FORMATS.filter(canWrite).map((known) => known.extensions[0]);
    throw new InputError(
      `the name shows no format to write; end it in one of ${extensions.join(' ')}, or give --format`,
      { file: path },
    );
  }
  checkWritable(path);
  return format.name;
}

/** Call it once for each output. From then on, a file that is both that output and an input is refused. */
export function checkWritable(path: string): void {
  if (path === STANDARD_STREAM) return noteOutput(STANDARD_OUTPUT, 1);
  noteOutput(path);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new InputError(`cannot write it: ${CAUSES.EISDIR}`, { file: path });
    accessSync(existing ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

/** Replaces a file all at once, so that a failure leaves the old one as it was. */
export async function saveFile(path: string, bytes: Uint8Array): Promise<void> {
  if (path === STANDARD_STREAM) return writeOut(bytes);
  const content = /\.gz$/i.test(path) ? (await import('node:zlib')).gzipSync(bytes) : bytes;
  let temporary: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    const target = existing ? realpathSync.native(path) : path;
    temporary = join(dirname(target), `.caremap-${process.pid}.tmp`);
    writeFileSync(temporary, content);
    if (existing) chmodSync(temporary, existing.mode);
    renameSync(temporary, target);
  } catch (error) {
    if (temporary !== undefined) rmSync(temporary, { force: true });
    throw fileError(error, 'write', path);
  }
}
