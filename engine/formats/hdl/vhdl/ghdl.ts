import { InputError, type Place } from '../../../support/errors.ts';
import { quoted } from '../../../support/text.ts';
import type { ReadContext, SourceFile } from '../../format.ts';
import { DATA_FILES_PACKAGE, pathOf, plainNameOf, withPlainNames } from './data-files.ts';
import { fillGenerics, lackingGenerics, type Module, parseDump } from './dump.ts';
import { type Entity, type Units, withoutComments } from './units.ts';

/** These take what vendors' tools take: Synopsys's packages, plain shared variables, latches, and any letters in comments. */
const FLAGS = ['--synth', '-fsynopsys', '-frelaxed', '-C', '--no-formal', '-fno-caret-diagnostics'];
/** The newer has words reserved that older code uses as names. */
const STANDARDS = ['--std=08', '--std=93'];
const MESSAGE =
  /^(?:source-(\d+)\.vhd:(\d+):\d+:|\S*ghdl[\w.-]*:)\s*(?:\((?:assertion|report) )?(warning|note|error|failure)?\)?:?\s*(.*)/;
const MISSED_FILE = /cannot open file:? *(.+)/;
const FILE_NAME = /"([^"\n]*\w\.[a-z]\w{0,4})"/gi;
/** Caremap reports these itself, or deals with them. */
const IGNORED_WARNINGS = /\[-W(binding|shared|hide|library)\]|^\(in default configuration/;

interface Message {
  severity: string;
  cause: string;
  place: Place;
}

/** Runs GHDL's synthesis on the VHDL files of a design. */
export class Ghdl {
  private readonly files: readonly SourceFile[];
  private readonly units: Units;
  private readonly context: ReadContext;
  /** What GHDL sees: the sources under plain names of our own, and the files that they read. */
  private readonly folder: Record<string, string | Uint8Array> = {};

  constructor(files: readonly SourceFile[], units: Units, context: ReadContext) {
    this.files = files;
    this.units = units;
    this.context = context;
    files.forEach((file, index) => {
      const text = (this.folder[`source-${index}.vhd`] = withPlainNames(file));
      if (text !== file.text) this.folder[this.packageFor(file)] = DATA_FILES_PACKAGE;
      for (const [, path] of withoutComments(file.text).matchAll(FILE_NAME)) this.addData(path, [file]);
    });
  }

  /** The place of a gate's `source`. One in GHDL's own packages has none. */
  placeOf(source = ''): Place & { column?: number } {
    const [, index, line, column] = /^source-(\d+)\.vhd:(\d+)(?:\.(\d+))?/.exec(source) ?? [];
    return index === undefined
      ? {}
      : { file: this.files[Number(index)].name, line: Number(line), column: Number(column) };
  }

  async majorVersion(): Promise<number> {
    const { lines } = await this.run(['--version']);
    return Number(/^GHDL (\d+)/.exec(lines[0] ?? '')?.[1]);
  }

  async synthesize(entity: Entity, generics: Record<string, string>, version: number): Promise<Module[]> {
    const libraryOf = (file: SourceFile): string => `--work=${this.units.libraries.get(file) ?? 'work'}`;
    // The last library is the one in which GHDL looks for the top entity.
    const isLast = (file: SourceFile): number => Number(libraryOf(file) === libraryOf(entity.file));
    const files = this.files.toSorted((a, b) => isLast(a) - isLast(b));
    const words = [
      // An older GHDL would make a loop of a latch.
      ...(version > 2 ? ['--latches'] : []),
      ...Object.entries(generics).map(([name, value]) => `-g${name}=${value.replace(/^"(.*)"$/, '$1')}`),
      ...files.flatMap((file, at) => {
        const own = this.packageFor(file);
        const isFirst = files.findIndex((other) => libraryOf(other) === libraryOf(file)) === at;
        return [
          libraryOf(file),
          ...(isFirst && own in this.folder ? [own] : []),
          `source-${this.files.indexOf(file)}.vhd`,
        ];
      }),
      ...['-e', entity.name],
    ];
    const errors: InputError[] = [];
    for (let at = 0; at < STANDARDS.length; at++) {
      const print = (form: string): ReturnType<Ghdl['run']> =>
        this.run([...FLAGS, STANDARDS[at], `--out=${form}`, ...words]);
      const { lines, hasFailed } = await print('dump');
      const messages = lines.flatMap((line) => this.messageIn(line) ?? []);
      const error = messages.find(({ severity }) => severity === 'error' || severity === 'failure');
      if (hasFailed || error) {
        const [, missed] = MISSED_FILE.exec(error?.cause ?? '') ?? [];
        if (missed !== undefined && this.addData(pathOf(missed), this.files)) at--;
        else errors.push(explained(error, lines, version));
        continue;
      }
      for (const { severity, cause, place } of messages) {
        if (severity === 'warning' && !IGNORED_WARNINGS.test(cause))
          this.context.warn(cause.replace(/ \[-W.*\]$/, ''), place);
      }
      const modules = parseDump(lines);
      if (!modules[0]?.self)
        throw new InputError(`GHDL printed no netlist for ${quoted(entity.name)}`, { file: entity.file.name });
      if (lackingGenerics(modules).length > 0) fillGenerics(modules, (await print('raw-vhdl')).lines);
      return modules;
    }
    // A name that only VHDL-2008 reserves is a syntax error there, and hides the real fault.
    const isReserved =
      /an identifier is expected instead of|is a reserved word|unexpected token '(context|default|force|release|parameter|property|sequence|protected|cover|assume|restrict)'/;
    throw errors.find(({ reason }) => !isReserved.test(reason)) ?? errors[0];
  }

  /** The file of the package that `withPlainNames` calls on. Each library has its own. */
  private packageFor(file: SourceFile): string {
    return `package-${this.units.libraries.get(file) ?? 'work'}.vhd`;
  }

  private run(words: string[]): Promise<{ lines: string[]; hasFailed: boolean }> {
    const { runGhdl, signal, readSeconds } = this.context.options;
    if (!runGhdl) throw new InputError('VHDL cannot be read here', { file: this.files[0].name });
    return runGhdl(words, this.folder, { signal, seconds: readSeconds });
  }

  /** Whether a file that was not there has been found. A string may only look like a name, so a fault does not count. */
  private addData(path: string, readers: readonly SourceFile[]): boolean {
    if (Object.hasOwn(this.folder, plainNameOf(path))) return false;
    try {
      const found = readers.map(({ name }) => this.context.options.findInclude?.(path, name)).find(Boolean);
      if (found) this.folder[plainNameOf(path)] = found.bytes;
      return found !== undefined;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  private messageIn(line: string): Message | undefined {
    const [, index, number, severity = 'error', text] = MESSAGE.exec(line) ?? [];
    if (text === undefined) return undefined;
    const cause = text
      .replace(/source-(\d+)\.vhd/g, (_, other: string) => this.files[Number(other)].name)
      .replaceAll('"', "'");
    return {
      severity,
      cause,
      place: index === undefined ? {} : { file: this.files[Number(index)].name, line: Number(number) },
    };
  }
}

function explained(error: Message | undefined, lines: readonly string[], version: number): InputError {
  if (!error) {
    const why = lines.find((line) => /^raised |\.(vhdl?|adb):\d/.test(line)) ?? lines.at(-1) ?? 'it said nothing';
    return new InputError(
      `GHDL ${version} failed on this design (${why.trim()}); check the values of its generics, or try a newer GHDL`,
    );
  }
  const { place } = error;
  const cause = error.cause.replace(MISSED_FILE, (_, name: string) => `cannot open the file ${quoted(pathOf(name))}`);
  const advice = /cannot find resource library/.test(cause)
    ? "; give its files too or, for a vendor's primitives, declare them as components in its place"
    : /latch infer+ed/.test(cause)
      ? '; assign it in every branch, or install GHDL 3 or later, which builds latches'
      : '';
  return new InputError(cause.replace(' (use --latches)', '') + advice, place);
}
