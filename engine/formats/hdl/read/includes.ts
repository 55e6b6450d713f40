import { InputError, type Place } from '../../../support/errors.ts';
import type { ReadOptions, SourceFile } from '../../format.ts';
import { openSource, quoted } from '../../source.ts';
import type { Workspace } from '../yosys/run-script.ts';

/** Comments and other strings are matched too, so that nothing inside them is taken for a file's name. */
const MENTIONS = /\/\/.*|\/\*[^]*?(?:\*\/|$)|(`include\s*|\$readmem[bh]\s*\(\s*)?"((?:[^"\\\n]|\\.)*)"/g;
const MEMORY_FILE = /\.(hex|mem|bin|dat|txt)$/i;

/** Headers and packages have to be read before what uses them, in whatever order a shell listed the files. */
const comesFirst = ({ name, text }: SourceFile): boolean => /\.s?vh$/i.test(name) || /^[ \t]*package\s/m.test(text);

const lineAt = (text: string, index: number): number => text.slice(0, index).split('\n').length;
const slashed = (path: string): string => path.replaceAll('\\', '/').replace(/^(\.\.?\/)+/, '');

/**
 * Puts the sources into the workspace, and with them every file that they include or load. Gives the names of those
 * to read, in order. A file that is not found is left for Yosys to miss, since it may be in a branch that is off.
 */
export async function addSources(
  sources: readonly SourceFile[],
  { findInclude, encoding }: ReadOptions,
  workspace: Workspace,
): Promise<{ names: string[]; missing: Map<string, Place> }> {
  const missing = new Map<string, Place>();
  const added = new Map<string, string>();
  const included = new Set<string>();
  const open: SourceFile[] = [];

  const find = async (path: string, from: string): Promise<SourceFile | undefined> => {
    const found = findInclude?.(path, from);
    if (found) return sources.find(({ name }) => name === found.name) ?? openSource(found, encoding);
    return sources.find(({ name }) => `/${slashed(name)}`.endsWith(`/${slashed(path)}`));
  };

  const add = async (file: SourceFile, isData: boolean): Promise<string> => {
    const cycle = open.findIndex(({ name }) => name === file.name);
    if (cycle >= 0 && open.slice(cycle).every(({ text }) => !/`ifn?def/.test(text))) {
      throw new InputError(`${quoted(file.name)} includes itself without end`, { file: open[open.length - 1].name });
    }
    const known = added.get(file.name);
    if (known !== undefined) return known;
    const name = workspace.add(file.name, file.text);
    added.set(file.name, name);
    if (isData) return name;
    open.push(file);
    const parts: string[] = [];
    let copied = 0;
    for (const { 0: mention, 1: directive = '', 2: path, index } of file.text.matchAll(MENTIONS)) {
      // A memory's file is often named in a parameter, far from the call that loads it.
      const other = (directive || MEMORY_FILE.test(path ?? '')) && (await find(path, file.name));
      if (!other) {
        if (directive && !missing.has(path)) missing.set(path, { file: file.name, line: lineAt(file.text, index) });
        continue;
      }
      const otherName = await add(other, !directive.startsWith('`'));
      included.add(otherName);
      parts.push(file.text.slice(copied, index), `${directive}"${otherName}"`);
      copied = index + mention.length;
    }
    open.pop();
    workspace.files[name] = parts.join('') + file.text.slice(copied);
    return name;
  };

  const names: string[] = [];
  const ordered = [...sources.filter(comesFirst), ...sources.filter((source) => !comesFirst(source))];
  for (const source of ordered) names.push(await add(source, MEMORY_FILE.test(source.name) && sources.length > 1));
  const toRead = names.length === 1 ? names : [...new Set(names)].filter((name) => !included.has(name));
  return { names: toRead, missing };
}
