import { InputError } from '../../../support/errors.ts';
import type { ReadOptions, SourceFile } from '../../format.ts';
import { openSource, quoted } from '../../source.ts';
import { withLutsAsShifts } from '../lut-function.ts';
import type { Workspace } from '../yosys/run-script.ts';
import { plainMemoryFile } from './source/memory-file.ts';
import { rewriteStatements } from './source/rewrite.ts';

/** Comments and other strings are matched too, so that nothing inside them is taken for a file's name. */
const MENTIONS = /\/\/.*|\/\*[^]*?(?:\*\/|$)|(`include\s*|\$readmem[bh]\s*\(\s*)?"((?:[^"\\\n]|\\.)*)"/g;
const MEMORY_FILE = /\.(hex|mem|bin|dat|txt)$/i;

/** Headers and packages have to be read before what uses them, in whatever order a shell listed the files. */
const comesFirst = ({ name, text }: SourceFile): boolean => /\.s?vh$/i.test(name) || /^[ \t]*package\s/m.test(text);

const lineAt = (text: string, index: number): number => text.slice(0, index).split('\n').length;
const radixIn = (code: string): 'b' | 'h' => (code.includes('$readmemb') && !code.includes('$readmemh') ? 'b' : 'h');
const slashed = (path: string): string => path.replaceAll('\\', '/').replace(/^(\.\.?\/)+/, '');

export interface Sources {
  /** The names in the workspace of the files to read, in order. */
  names: string[];
  /** The text of those, and of the files that they include, by the same names. */
  code: Map<string, string>;
  /** What is wrong with each file that was left out, by the name under which Yosys will miss it. */
  faults: Map<string, InputError>;
}

/**
 * Puts the sources into the workspace, and with them every file that they include or load. A file that is not found,
 * or is no memory's contents, is left for Yosys to miss, since it may be in a branch that is off.
 */
export async function addSources(
  sources: readonly SourceFile[],
  { findInclude, encoding }: ReadOptions,
  workspace: Workspace,
): Promise<Sources> {
  const faults = new Map<string, InputError>();
  const code = new Map<string, string>();
  const added = new Map<string, string>();
  const included = new Set<string>();
  const open: SourceFile[] = [];

  const find = async (path: string, from: string): Promise<SourceFile | undefined> => {
    const found = findInclude?.(path, from);
    if (found) return sources.find(({ name }) => name === found.name) ?? openSource(found, encoding);
    return sources.find(({ name }) => `/${slashed(name)}`.endsWith(`/${slashed(path)}`));
  };

  const addData = (file: SourceFile, radix: 'b' | 'h'): string => {
    const name = workspace.add(file.name, '');
    try {
      workspace.files[name] = plainMemoryFile(file, radix);
      return name;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const absent = `refused-file-${faults.size}-`;
      faults.set(absent, error);
      return absent;
    }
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
    let copied = 0;
    for (const { 0: mention, 1: directive = '', 2: path, index } of file.text.matchAll(MENTIONS)) {
      // A memory's file is often named in a parameter, far from the call that loads it.
      const other = (directive || MEMORY_FILE.test(path ?? '')) && (await find(path, file.name));
      if (!other) {
        if (!(directive || MEMORY_FILE.test(path ?? '')) || faults.has(path)) continue;
        const cause = `cannot find the ${directive.startsWith('`') ? 'included' : "memory's"} file ${quoted(path)}`;
        faults.set(path, new InputError(cause, { file: file.name, line: lineAt(file.text, index) }));
        continue;
      }
      const otherName = directive.startsWith('`') ? await add(other) : addData(other, radixIn(directive || file.text));
      included.add(other.name);
      parts.push(file.text.slice(copied, index), `${directive}"${otherName}"`);
      copied = index + mention.length;
    }
    open.pop();
    code.set(
      name,
      (workspace.files[name] = withLutsAsShifts(rewriteStatements(parts.join('') + file.text.slice(copied)))),
    );
    return name;
  };

  const ordered = [...sources.filter(comesFirst), ...sources.filter((source) => !comesFirst(source))].filter(
    ({ name }) => sources.length === 1 || !MEMORY_FILE.test(name),
  );
  const names = new Map<string, string>();
  for (const source of ordered) names.set(source.name, await add(source));
  const toRead = [...names].filter(([path]) => names.size === 1 || !included.has(path));
  return { names: toRead.map(([, name]) => name), code, faults };
}
