import type { Source } from '../../engine/formats/format.ts';
import { sourceText } from '../../engine/formats/read.ts';
import { InputError, type Place } from '../../engine/support/errors.ts';
import { isFile } from './search-paths.ts';

/** A word of a command line, or of a list with its place there. */
export interface Word {
  text: string;
  place?: Place;
}

const COMMENT = /\/\*[^]*?(?:\*\/|(?![^]))|(?:\/\/|#).*/;
const QUOTED = /"(?:[^"\\\n]|\\.)*"|(?<![^\s=+])'[^'\n]*'(?![^\s+])/;
/** Within a path `//` is only a slash too many, but after an extension it starts a comment. */
const LETTER = /\\"|(?!\\[ \t]*$|\/\/\s|(?<=\.\w+)\/[/*])\S/;
const LEXEMES = new RegExp(`${COMMENT.source}|((?:${QUOTED.source}|${LETTER.source})+)`, 'gm');
const VARIABLE = /\$(?:\{(\w+)\}|\((\w+)\)|([A-Za-z_]\w*))/g;

/**
 * The words of a simulator's list of files, without its comments and with the values of environment variables. As in
 * Icarus Verilog, a line that names one file needs no quotes around its blanks: `locate` gives the path to look at.
 */
export async function listedWords(
  source: Source,
  locate: (path: string) => string,
  encoding?: string,
): Promise<Word[]> {
  const text = source.bytes.length === 0 ? '' : await sourceText(source, encoding);
  if (text === undefined) throw new InputError('a list of files has to be text', { file: source.name });
  const lines = new Map<number, string[]>();
  let line = 1;
  let counted = 0;
  for (const { 1: word, index } of text.matchAll(LEXEMES)) {
    for (; counted < index; counted++) if (text[counted] === '\n') line++;
    if (word !== undefined) lines.set(line, [...(lines.get(line) ?? []), word]);
  }
  return [...lines].flatMap(([line, words]) => {
    const place = { file: source.name, line };
    const texts = words.map((word, at) =>
      plain(
        word,
        /^(\+define\+|-[DG].|--(define|param)=)/.test(word) || /^(-[DG]|--?define|--param)$/.test(words[at - 1]),
        place,
      ),
    );
    return (isFile(locate(texts.join(' '))) ? [texts.join(' ')] : texts).map((text) => ({ text, place }));
  });
}

/** In the value of a macro or a parameter, double quotes make a string and `$clog2` is no variable. */
function plain(word: string, isAssignment: boolean, place: Place): string {
  const unquoted = word.replace(new RegExp(`\\\\"|${QUOTED.source}`, 'g'), (quoted, at: number) => {
    const isString = isAssignment && quoted[0] === '"' && word.slice(0, at).includes('=');
    if (quoted === '\\"') return '"';
    return isString ? quoted : quoted.slice(1, -1).replaceAll('\\"', '"');
  });
  return unquoted.replace(VARIABLE, (mention, braced?: string, bracketed?: string, bare?: string) => {
    const name = braced ?? bracketed ?? bare ?? '';
    const value = process.env[name] ?? (isAssignment && bare ? mention : undefined);
    if (value === undefined) throw new InputError(`the environment variable ${name} is not set`, place);
    return value;
  });
}
