import { InputError } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { counted, quoted } from '../../support/text.ts';
import type { Warn } from '../format.ts';
import { Lines, uncommented } from '../lines.ts';

/** One row of a state table. Its cubes are strings of 0, 1 and -. */
export interface Transition {
  inputs: string;
  /** Undefined for every state. */
  from: string | undefined;
  /** Undefined where any state may follow. */
  to: string | undefined;
  outputs: string;
  line: number;
}

export interface StateTable {
  name?: string;
  /** The ports' names, where the file has them. */
  inputs: (string | undefined)[];
  outputs: (string | undefined)[];
  /** The first is the one that it starts in. */
  states: string[];
  /** The codes that the file gives, with the lowest bit first. */
  codes: Map<string, string>;
  transitions: Transition[];
}

const ANY_STATE = /^(\*|-+|any)$/i;
const COUNTS = ['.i', '.o', '.s', '.p'];
const NAME_LISTS: Record<string, '.i' | '.o' | undefined> = {
  '.ilb': '.i',
  '.inputs': '.i',
  '.ob': '.o',
  '.outputs': '.o',
};
/** What the table may be wrapped in, in a BLIF file. */
const IGNORED = ['.start_kiss', '.end_kiss', '.kiss', '.latch_order', '.clock', '.type'];

class KissParser {
  private readonly counts = new Map<string, { count: number; line: number }>();
  private readonly names = { '.i': [] as string[], '.o': [] as string[] };
  private readonly codes = new Map<string, { code: string; line: number }>();
  private readonly transitions: Transition[] = [];
  private start: { state: string; line: number } | undefined;
  private name: string | undefined;

  keyword(keyword: string, words: string[], line: number): void {
    const list = NAME_LISTS[keyword];
    if (list) this.names[list].push(...words);
    else if (COUNTS.includes(keyword)) {
      if (words.length !== 1 || !/^\d+$/.test(words[0]))
        throw new InputError(`${keyword} takes one whole number`, { line });
      if ((this.counts.get(keyword)?.count ?? Number(words[0])) !== Number(words[0]))
        throw new InputError(`${keyword} is given twice`, { line });
      if (keyword === '.i' || keyword === '.o') checkLimit(Number(words[0]), LIMITS.ports, 'ports', { line });
      this.counts.set(keyword, { count: Number(words[0]), line });
    } else if (keyword === '.r') {
      if (words.length !== 1) throw new InputError('.r takes the name of one state', { line });
      this.start = { state: words[0], line };
    } else if (keyword === '.code') {
      if (words.length !== 2 || !/^[01]+$/.test(words[1]))
        throw new InputError('.code takes a state and its bits', { line });
      this.codes.set(words[0], { code: words[1], line });
    } else if (keyword === '.model') [this.name] = words;
    else if (!IGNORED.includes(keyword))
      throw new InputError(`${quoted(keyword)} has no meaning in a state table`, { line });
  }

  /** Blanks inside a cube mean nothing. Without `.i` or `.o`, the first row says how wide that cube is. */
  row(words: string[], line: number): void {
    const widthOf = (keyword: '.i' | '.o', word: string | undefined): number => {
      if (!this.counts.has(keyword))
        this.counts.set(keyword, { count: this.names[keyword].length || (word?.length ?? 0), line });
      return this.counts.get(keyword)?.count ?? 0;
    };
    const [inputCount, outputCount] = [widthOf('.i', words[0]), widthOf('.o', words[3])];
    let [inputs, at] = ['', 0];
    while (inputs.length < inputCount && at < words.length) inputs += words[at++];
    const [from, to, ...rest] = words.slice(at);
    const outputs = rest.join('');
    if (inputs.length !== inputCount || outputs.length !== outputCount || words.length < at + 2) {
      const wanted = `${counted(inputCount, 'input')}, a state, the next state and ${counted(outputCount, 'output')}`;
      throw new InputError(`expected ${wanted}, but found ${quoted(words.join(' '))}`, { line });
    }
    const stranger = /[^-01x2]/i.exec(inputs + outputs)?.[0];
    if (stranger) throw new InputError(`${quoted(stranger)} is not 0, 1 or -`, { line });
    const cube = (text: string): string => text.replace(/[x2]/gi, '-');
    const state = (name: string): string | undefined => (ANY_STATE.test(name) ? undefined : name);
    this.transitions.push({ inputs: cube(inputs), from: state(from), to: state(to), outputs: cube(outputs), line });
  }

  get hasBegun(): boolean {
    return this.counts.size > 0;
  }

  finish(warn: Warn): StateTable {
    const { counts, transitions, start } = this;
    const named = [...transitions.map(({ from }) => from), ...transitions.map(({ to }) => to)].filter(
      (state) => state !== undefined,
    );
    if (named.length === 0) throw new InputError('the table has no row that names a state');
    if (start && !named.includes(start.state))
      throw new InputError(`no row has the state ${quoted(start.state)}, in which the machine is to start`, {
        line: start.line,
      });
    const states = [...new Set([start?.state ?? named[0], ...named])];
    for (const [keyword, found, noun] of [
      ['.s', states.length, 'state'],
      ['.p', transitions.length, 'row'],
    ] as const) {
      const { count = found, line } = counts.get(keyword) ?? {};
      if (count !== found) warn(`${keyword} says ${count}, but the table has ${counted(found, noun)}`, { line });
    }
    const [inputs, outputs] = (['.i', '.o'] as const).map((keyword) => {
      const [{ count = 0, line } = {}, names] = [counts.get(keyword), this.names[keyword]];
      if (names.length > 0 && names.length !== count)
        throw new InputError(
          `${keyword} says ${count}, but the file has ${counted(names.length, 'name')} for those ports`,
          { line },
        );
      return Array.from({ length: count }, (_, at) => names.at(at));
    });
    return { name: this.name, inputs, outputs, states, codes: this.checkedCodes(states), transitions };
  }

  private checkedCodes(states: readonly string[]): Map<string, string> {
    const [first] = this.codes.values();
    const owners = new Map<string, string>();
    for (const [state, { code, line }] of this.codes) {
      const other = owners.get(code);
      if (other !== undefined)
        throw new InputError(`the states ${quoted(other)} and ${quoted(state)} have the same code`, { line });
      if (code.length !== first.code.length)
        throw new InputError(`the code of ${quoted(state)} is not as long as the first`, { line });
      owners.set(code, state);
    }
    const lacking = states.find((state) => !this.codes.has(state));
    if (owners.size > 0 && lacking !== undefined)
      throw new InputError(`the state ${quoted(lacking)} has no .code`, { line: first.line });
    return new Map([...owners].map(([code, state]) => [state, [...code].reverse().join('')]));
  }
}

export function parseKiss(text: string, warn: Warn): StateTable {
  const parser = new KissParser();
  const lines = new Lines(text);
  for (let raw = lines.next(); raw !== undefined; raw = lines.next()) {
    const line = lines.number;
    let content = uncommented(raw);
    while (content.endsWith('\\')) content = `${content.slice(0, -1)} ${uncommented(lines.next() ?? '')}`;
    const words = content.split(/[\s|,;]+/).filter((word) => word !== '');
    const keyword = words.at(0)?.toLowerCase() ?? '';
    if (keyword === '.e' || keyword === '.end') break;
    if (keyword.startsWith('.')) parser.keyword(keyword, words.slice(1), line);
    // Words above the first statement are a title.
    else if (keyword !== '' && (parser.hasBegun || (words.length === 4 && /^[-01]+$/.test(keyword))))
      parser.row(words, line);
  }
  return parser.finish(warn);
}
