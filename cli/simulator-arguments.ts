import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Word } from '../workbench/links/file-list.ts';
import { expandWords } from '../workbench/links/simulator-words.ts';
import { loadSource } from './files.ts';
import { warn } from './output.ts';

/** A command's arguments with each list replaced by what it holds, and each `+name+` by our flag. */
export async function expandArguments(command: Command, typed: readonly string[]): Promise<string[]> {
  const known = command.options.map(({ short, long, required, helpGroupHeading }) => ({
    short,
    long,
    takesValue: required,
    isListable: helpGroupHeading === 'Reading:',
  }));
  const { flags, operands } = await expandWords(typed, { known, workingFolder: '.', load: loadSource, warn });
  const paths = arranged(command, operands).map(({ text }) => (/^-./.test(text) ? `./${text}` : text));
  return [...paths, ...flags.flat()];
}

/** Lists hold sources only, so a project stays first and a netlist last wherever they were typed. Lists often overlap. */
function arranged({ registeredArguments }: Command, operands: readonly Word[]): Word[] {
  const typed = operands.filter(({ place }) => !place);
  const first = registeredArguments[0].name() === 'project' ? typed.splice(0, 1) : [];
  const last = registeredArguments.at(-1)?.name() === 'netlist' ? typed.splice(-1) : [];
  const sources = operands.filter((word) => !first.includes(word) && !last.includes(word));
  const isRepeated = (word: Word, at: number): boolean =>
    sources.slice(0, at).some((other) => (word.place ?? other.place) && resolve(other.text) === resolve(word.text));
  return [...first, ...sources.filter((word, at) => !isRepeated(word, at)), ...last];
}
