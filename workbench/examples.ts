import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StoredFile } from '../db/circuits.ts';
import { formatOfPath } from '../engine/formats/formats.ts';
import { stemOf } from '../engine/formats/source.ts';
import { InputError } from '../engine/support/errors.ts';
import type { Board, ExampleInfo } from './api.ts';

/** The folders of `examples/` that the start screen offers, and what their files are. */
const SHELVES = { '.': 'circuit', verilog: 'circuit', learn: 'exampleSet' } as const;

const ACRONYM = /\b(ascii|bcd|cpu|mesi|rv32i|rvc|sdram)\b/g;

export interface Example extends ExampleInfo {
  file: StoredFile;
  care?: StoredFile;
  /** Of a design of several files: all of them, and the board that it is for. */
  design?: { files: StoredFile[]; board: Board };
}

const SYSTEM = { folder: 'system', top: 'board.v', pins: 'board.pcf', board: { device: 'hx8k', package: 'ct256' } };

function exampleSystem(examples: string): Example {
  const folder = join(examples, SYSTEM.folder);
  const read = (name: string): StoredFile => ({ name, bytes: readFileSync(join(folder, name)) });
  const [file, files] = [read(SYSTEM.top), readdirSync(folder).sort().map(read)];
  const board = { ...SYSTEM.board, pins: read(SYSTEM.pins).bytes.toString() };
  const summary = firstSentence(file.bytes.toString()) ?? '';
  return { key: SYSTEM.folder, title: 'Small computer', summary, kind: 'circuit', file, design: { files, board } };
}

export function listExamples(folder: string): Example[] {
  const present = ['.', ...readdirSync(folder)];
  const shelves = Object.entries(SHELVES).filter(([shelf]) => present.includes(shelf));
  const all: Example[] = shelves.flatMap(([shelf, kind]) =>
    readdirSync(join(folder, shelf))
      .sort()
      .flatMap((name) => {
        const format = formatOfPath(name);
        // A JSON example describes a fabric.
        if (!format || format.name === 'json') return [];
        const bytes = readFileSync(join(folder, shelf, name));
        const summary = firstSentence(bytes.toString()) ?? format.summary;
        return { key: `${shelf}/${name}`, title: titleOf(name), summary, kind, file: { name, bytes } };
      }),
  );
  // An example's comment may name another as its care file.
  for (const example of all) {
    const name = /--care \S*?([\w-]+\.\w+)\.?\s/.exec(example.file.bytes.toString())?.[1];
    example.care = all.find(({ file }) => file.name === name)?.file;
  }
  const system = present.includes(SYSTEM.folder) ? [exampleSystem(folder)] : [];
  return [...system, ...all.filter(({ file }) => !all.some(({ care }) => care === file))];
}

export function exampleNamed(folder: string, key: string): Example {
  const example = listExamples(folder).find((candidate) => candidate.key === key);
  if (!example) throw new InputError('there is no such example');
  return example;
}

/** `seven-segment.pla` gives "Seven segment". */
function titleOf(name: string): string {
  return stemOf(name)
    .replace(/(?<!one)-|_/g, ' ')
    .replace(ACRONYM, (word) => word.toUpperCase())
    .replace(/^./, (initial) => initial.toUpperCase());
}

/** Of the comment that a file starts with. */
function firstSentence(text: string): string | undefined {
  const comment = /^((#|\/\/) .*\n)+/.exec(text)?.[0].replace(/^(#|\/\/) /gm, '');
  return comment?.replace(/\s+/g, ' ').split(/\.\s/)[0].trim();
}
