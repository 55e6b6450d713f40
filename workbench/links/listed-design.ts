import { basename, dirname, resolve } from 'node:path';
import type { ReadSettingsRecord } from '../../db/records.ts';
import { InputError } from '../../engine/support/errors.ts';
import { isWithin } from './disk-files.ts';
import { expandWords, type Flag } from './simulator-words.ts';
import type { SourceTree } from './source-tree.ts';

/** The flags of the command line that a linked list may hold. */
const FLAGS: readonly Flag[] = [
  ...[
    '--file-list -f',
    '--relative-list -F',
    '--include -I',
    '--define -D',
    '--library-file -v',
    '--library-folder -y',
    '--library-extension -Y',
    '--top',
    '--param',
    '--reader',
    '--read-time',
    '--encoding',
    '--care',
  ].map((names) => ({ long: names.split(' ')[0], short: names.split(' ')[1], takesValue: true, isListable: true })),
  { long: '--tie-undriven', takesValue: false, isListable: true },
];

/** A list that lies in `sim/` or `scripts/lists/` often has paths that start from the project's folder. */
const MOST_CLIMBS = 2;

export interface ListedDesign {
  /** The folder that the list's paths start from. */
  base: string;
  files: string[];
  includeFolders: string[];
  libraryFiles: string[];
  libraryFolders: string[];
  libraryExtensions?: string[];
  care?: string;
  settings: ReadSettingsRecord;
  warnings: string[];
}

/** Nothing says in which folder the simulator is started, so that is the nearest from which all the files are found. */
export async function readList(list: string, tree: SourceTree): Promise<ListedDesign> {
  let furthest: { error: InputError; base: string } | undefined;
  for (let base = dirname(list), climbs = 0; ; base = dirname(base), climbs++) {
    try {
      return await readFrom(base, list, tree);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!furthest || (error.line ?? 0) > (furthest.error.line ?? 0)) furthest = { error, base };
      if (climbs < MOST_CLIMBS) continue;
      // The file that is missing may yet appear.
      if (isWithin(tree.within, furthest.base)) await tree.addFolder(furthest.base);
      const { reason, file = list, line } = furthest.error;
      throw new InputError(reason, { file: basename(file), line });
    }
  }
}

async function readFrom(base: string, list: string, tree: SourceTree): Promise<ListedDesign> {
  const warnings: string[] = [];
  const { flags, operands } = await expandWords(['-f', list], {
    known: FLAGS,
    workingFolder: base,
    load: (path) => ({ ...tree.load(tree.fileAt(resolve(path))), name: path }),
    warn: (warning) => void warnings.push(warning),
  });
  const values = (wanted: string): string[] => flags.filter(([flag]) => flag === wanted).map(([, value]) => value);
  const paths = (flag: string): string[] => values(flag).map((path) => resolve(path));
  const assignments = (flag: string): Record<string, string> | undefined => {
    const pairs = values(flag).map((text) => /^([^=]*)(?:=(.*))?$/s.exec(text) ?? []);
    return pairs.length === 0 ? undefined : Object.fromEntries(pairs.map(([, name, value = '1']) => [name, value]));
  };
  const extensions = values('--library-extension');
  const seconds = Number(values('--read-time').at(-1));
  return {
    base,
    files: [...new Set(operands.map(({ text }) => resolve(text)))],
    includeFolders: paths('--include'),
    libraryFiles: paths('--library-file'),
    libraryFolders: paths('--library-folder'),
    libraryExtensions: extensions.length > 0 ? extensions : undefined,
    care: paths('--care').at(-1),
    settings: {
      top: values('--top').at(-1),
      defines: assignments('--define'),
      parameters: assignments('--param'),
      encoding: values('--encoding').at(-1),
      reader: (['slang', 'yosys'] as const).find((reader) => reader === values('--reader').at(-1)),
      readSeconds: seconds > 0 ? seconds : undefined,
      tieUndriven: values('--tie-undriven').length > 0 || undefined,
    },
    warnings,
  };
}
