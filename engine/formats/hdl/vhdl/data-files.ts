// GHDL runs a design's functions, and they can open any file under a name that they compute. So each name is passed
// through a function of ours, which makes it a plain name in GHDL's folder. Only the files that we put there can be read.
import { InputError } from '../../../support/errors.ts';
import type { SourceFile } from '../../format.ts';
import { NO_CODE } from './units.ts';

const PACKAGE = 'caremap_data_files';
const PREFIX = 'data-';
/** The marks that lead out of a folder, and what stands for each in a plain name. */
const [MARKS, STAND_INS] = ['/\\:', '^`!'];

export const DATA_FILES_PACKAGE = `package ${PACKAGE} is function plain(path : string) return string; end;
package body ${PACKAGE} is
  function plain(path : string) return string is
    variable name : string(1 to path'length) := path;
  begin
    for at in name'range loop
      ${[...MARKS].map((mark, at) => `if name(at) = '${mark}' then name(at) := '${STAND_INS[at]}'; end if;`).join(' ')}
    end loop;
    return "${PREFIX}" & name;
  end;
end;
`;

const translated = (text: string, from: string, to: string): string =>
  [...text].map((mark) => to[from.indexOf(mark)] ?? mark).join('');

export const plainNameOf = (path: string): string => PREFIX + translated(path, MARKS, STAND_INS);

/** The path for which a plain name stands. */
export const pathOf = (name: string): string => translated(name.slice(PREFIX.length), STAND_INS, MARKS);

type Span = [start: number, end: number];

/** The parts between the commas of a list, which ends at a semicolon or at the parenthesis that closes it. */
function partsFrom(code: string, start: number): Span[] {
  const parts: Span[] = [];
  for (let at = start, depth = 0; at < code.length; at++) {
    depth += Number(code[at] === '(') - Number(code[at] === ')');
    const isEnd = depth < 0 || code[at] === ';';
    if (!isEnd && (depth > 0 || code[at] !== ',')) continue;
    parts.push([start, at]);
    start = at + 1;
    if (isEnd) break;
  }
  return parts;
}

/** The name in a file's declaration, which follows `is`. A parameter or a file that is opened later has none. */
function declaredName(code: string, start: number): Span[] {
  const [, end = start] = partsFrom(code, start).at(-1) ?? [];
  const [before] = /^(?!\s*is\b)[^]*?\bis\b/i.exec(code.slice(start, end)) ?? [];
  return before === undefined ? [] : [[start + before.length, end]];
}

/** The name among the arguments of `file_open`: a status, which may be left out, the file, its name and a mode. */
function passedName(code: string, start: number): Span[] {
  const parts = partsFrom(code, start);
  const texts = parts.map((part) => code.slice(...part));
  const named = texts.findIndex((text) => /^\s*external_name\s*=>/i.test(text));
  if (named >= 0) return [[parts[named][0] + texts[named].indexOf('=>') + 2, parts[named][1]]];
  const hasStatus = parts.length > 3 || (parts.length === 3 && !/=>|^\s*(read|write|append)_mode\s*$/i.test(texts[2]));
  return parts.slice(hasStatus ? 2 : 1).slice(0, 1);
}

/** A source in which the name of every file that it opens is made plain. Each line stays where it is. */
export function withPlainNames({ name: file, text }: SourceFile): string {
  const code = text.replace(NO_CODE, (part, comment?: string) => part.replace(/[^\n]/g, comment ? ' ' : '?'));
  const uses = code.matchAll(new RegExp(`\\b(?:(file)\\b|(file_open\\s*\\()|(?:file_open|${PACKAGE})\\b)`, 'gi'));
  const names = [...uses].flatMap(({ 0: word, 1: declares, 2: opens, index }) => {
    if (declares || opens) return (declares ? declaredName : passedName)(code, index + word.length);
    const line = code.slice(0, index).split('\n').length;
    throw new InputError(`${word} can only be called under its own name`, { file, line });
  });
  return names.reduceRight(
    (rest, [start, end]) =>
      `${rest.slice(0, start)} work.${PACKAGE}.plain(${rest.slice(start, end)})${rest.slice(end)}`,
    text,
  );
}
