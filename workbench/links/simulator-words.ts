import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, normalize } from 'node:path';
import type { Source } from '../../engine/formats/format.ts';
import { InputError, located } from '../../engine/support/errors.ts';
import { quoted } from '../../engine/support/text.ts';
import { listedWords, type Word } from './file-list.ts';
import { isFile } from './search-paths.ts';

/** `+incdir+a+b` and its kin, each with our flag for one value. */
const PLUS_FLAGS = new Map([
  ['incdir', '--include'],
  ['define', '--define'],
  ['libext', '--library-extension'],
  ['libdir', '--library-folder'],
]);

/** What the lists of Icarus Verilog, Verilator, VCS and Xcelium call some of our flags. */
const OTHER_NAMES = new Map([
  ['-incdir', '--include'],
  ['-define', '--define'],
  ['-c', '--file-list'],
  ['-l', '--library-file'],
  ['-s', '--top'],
  ['-top', '--top'],
  ['--top-module', '--top'],
]);

/** Flags in a list that choose a language's version, warnings or timing, and so change nothing in a netlist. */
const IDLE_FLAGS =
  /^(--?(sv|sverilog|lint-only|(no-)?timing|timescale=.*)|-W.*|-g20\d\d(-sv)?|\+(v2k|sv|librescan|nospecify|notimingchecks?|(timescale|systemverilogext|verilog2001ext)\+.*))$/;
const LISTS = ['--file-list', '--relative-list'];
const FOLDERS = ['--include', '--library-folder'];

/** A list that is being read. */
interface List {
  /** Its real path, and those of the lists that led to it. */
  chain: string[];
  /** The folder that its paths start from. */
  base: string;
}

export interface Flag {
  short?: string;
  long?: string;
  takesValue: boolean;
  /** A list may only say how the sources are read. */
  isListable: boolean;
}

interface Surroundings {
  known: readonly Flag[];
  /** The folder that paths start from, but for those in a list given by -F. */
  workingFolder: string;
  load: (list: string) => Source;
  warn: (warning: string) => void;
}

/** A simulator's arguments as our flags, each with its value, and as files. Each list is replaced by what it holds. */
export async function expandWords(
  typed: readonly string[],
  { known, workingFolder, load, warn }: Surroundings,
): Promise<{ flags: string[][]; operands: Word[] }> {
  const flags: string[][] = [];
  const operands: Word[] = [];
  const encoding = typed
    .map((word, at) => (typed[at - 1] === '--encoding' ? word : /^--encoding=(.*)/.exec(word)?.[1]))
    .findLast(Boolean);

  /** A list may have been written on Windows. */
  const pathIn = (list: List | undefined, text: string): string => {
    if (!list) return text;
    const path = text.replaceAll('\\', '/');
    return isAbsolute(path) ? normalize(path) : join(list.base, path);
  };

  const fileIn = (list: List | undefined, { text, place }: Word): string => {
    const path = pathIn(list, text);
    if (!place || isFile(path)) return path;
    const advice = isFile(join(dirname(place.file ?? ''), text))
      ? "; with -F in place of -f, paths start from the list's own folder"
      : /[*?]/.test(text)
        ? '; a list takes no wildcards'
        : '';
    throw new InputError(`cannot find the file '${path}'${advice}`, place);
  };

  const set = async (flag: string, value: Word, list?: List): Promise<void> => {
    const { place = {} } = value;
    let { text } = value;
    if (LISTS.includes(flag)) {
      const path = fileIn(list, value);
      const [real, chain] = [isFile(path) && !path.startsWith('/dev/') ? realpathSync(path) : path, list?.chain ?? []];
      if (chain.includes(real)) throw new InputError(`the list '${path}' names itself without end`, place);
      const inner = { chain: [...chain, real], base: flag === '--relative-list' ? dirname(path) : workingFolder };
      return take(await listedWords(load(path), (name) => pathIn(inner, name), encoding), inner);
    }
    if (flag === '--library-file' || flag === '--care') text = fileIn(list, value);
    if (FOLDERS.includes(flag) && !existsSync((text = pathIn(list, text))))
      warn(located(`there is no folder '${text}' to look in`, place));
    if (flag === '--define' && !/^[A-Za-z_][\w$]*(=|$)/.test(text))
      throw new InputError(`${quoted(text)} is not a macro's name, or NAME=VALUE`, place);
    flags.push([flag, text]);
  };

  const take = async (words: readonly Word[], list?: List): Promise<void> => {
    for (let at = 0; at < words.length; at++) {
      const { text, place } = words[at];
      const [, plusName = '', plusValues = ''] = /^\+(\w+)\+(.*)/s.exec(text) ?? [];
      const plusFlag = PLUS_FLAGS.get(plusName);
      const [option, joined] = optionOf(known, text, list !== undefined);
      const next = (): Word => {
        if (++at < words.length) return words[at];
        throw new InputError(`${text} needs a value after it`, place);
      };
      if (text === '--' && !list) return void operands.push(...words.slice(at + 1));
      if (plusFlag) {
        const values = (plusValues || next().text).match(/(?:"[^"]*"|[^+])+/g) ?? [];
        for (const value of values) await set(plusFlag, { text: value, place }, list);
      } else if (option?.takesValue && (list || joined !== undefined || at + 1 < words.length))
        await set(option.long as string, joined === undefined ? next() : { text: joined, place }, list);
      else if (list && IDLE_FLAGS.test(text)) continue;
      else if (list && /^--?timescale$/.test(text)) next();
      // Commander says what is wrong with a flag that was typed.
      else if (/^-./.test(text) && (option || !list)) flags.push([text]);
      else if (/^[-+]./.test(text) && !isFile(pathIn(list, text)))
        throw new InputError(`${quoted(text)} is no flag that Caremap knows, and no file`, place);
      else operands.push({ text: fileIn(list, words[at]), place });
    }
  };

  await take(typed.map((text) => ({ text })));
  return { flags, operands };
}

/** The flag that a word names, and the value that is joined to it. */
function optionOf(options: readonly Flag[], word: string, isListed: boolean): [Flag?, string?] {
  const known = options.filter(({ isListable }) => !isListed || isListable);
  const named = (flag?: string): Flag | undefined =>
    flag === undefined ? undefined : known.find(({ short, long }) => short === flag || long === flag);
  const whole = named(word) ?? named(isListed ? OTHER_NAMES.get(word) : undefined);
  if (whole) return [whole];
  // In a list, a word such as -full64 or -vlog01compat is some simulator's flag.
  if (isListed && /^-[a-z]\w*$/.test(word) && !word.startsWith('-y')) return [];
  const [, flag, value] = /^(--[^=]+)=(.*)/s.exec(word) ?? /^(-[^-])(.+)/s.exec(word) ?? [];
  const option = named(isListed && flag === '-G' ? '--param' : flag);
  return option?.takesValue ? [option, value] : [];
}
