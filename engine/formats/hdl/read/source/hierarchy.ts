import { LEXEME } from './tokens.ts';

const DEFINES = /^(?:macro)?module$|^(?:interface|package|primitive)$/;
const ENDS = /^end(?:module|interface|package|primitive)$/;
const NAME = /^[A-Za-z_\\]/;

/** What is outside every module, such as an import at the head of a file. */
export const OUTSIDE = '';

/** Which modules instantiate which, as far as the text tells before elaboration. Interfaces and packages count as modules. */
export class Hierarchy {
  /** For each module, the names that it may instantiate or import. The first definition counts. */
  readonly uses = new Map<string, Set<string>>([[OUTSIDE, new Set()]]);
  private readonly modules: string[] = [];
  private readonly macros: Map<string, string>;
  private readonly lackedMacros = new Set<string>();
  private readonly included: (name: string) => string | undefined;

  /** `included` gives the text of a file by the name under which it is included. */
  constructor(macros: Iterable<[string, string]>, included: (name: string) => string | undefined) {
    this.macros = new Map(macros);
    this.included = included;
  }

  /** The names that a text would define if it came next. */
  definedIn(code: string): string[] {
    return new Hierarchy(this.macros, this.included).add(code);
  }

  /** The macros that a text would use without a definition if it came next. Other directives are among them. */
  macrosLackedBy(code: string): string[] {
    const trial = new Hierarchy(this.macros, this.included);
    trial.preprocessed(code, [], []);
    return [...trial.lackedMacros];
  }

  /** Takes the next file, and gives the names that it defines. */
  add(code: string): string[] {
    const words = this.preprocessed(code, [], []);
    const defined: string[] = [];
    const outside = this.uses.get(OUTSIDE) as Set<string>;
    let uses = outside;
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      // Most words are signs or numbers.
      if (word < 'A') continue;
      const next = words[at + 1] ?? '';
      const third = words[at + 2] ?? '';
      if (uses === outside && DEFINES.test(word)) {
        const name = words[(at += /^(automatic|static)$/.test(next) ? 2 : 1)] ?? OUTSIDE;
        uses = new Set();
        defined.push(name);
        if (this.uses.has(name)) continue;
        this.uses.set(name, uses);
        if (word.endsWith('module')) this.modules.push(name);
      } else if (ENDS.test(word)) uses = outside;
      else if (/^(begin|end\w*)$/.test(word) && next === ':') at += 2;
      else if (NAME.test(word) && (next === '#' || next + third === '::' || (NAME.test(next) && /^[([]/.test(third))))
        uses.add(word);
    }
    return defined;
  }

  /** The modules that no other one uses, the one with the deepest hierarchy first. */
  roots(): string[] {
    const depths = new Map<string, number>();
    const depthOf = (name: string): number => {
      const uses = this.uses.get(name);
      if (uses && !depths.has(name)) depths.set(name, 0).set(name, 1 + Math.max(0, ...[...uses].map(depthOf)));
      return depths.get(name) ?? 0;
    };
    const used = new Set([...this.uses].flatMap(([name, uses]) => [...uses].filter((other) => other !== name)));
    return this.modules.filter((name) => !used.has(name)).sort((a, b) => depthOf(b) - depthOf(a));
  }

  /** Adds to `words` those of the branches that are on, with included files and the bodies of macros in their places. */
  private preprocessed(code: string, open: readonly string[], words: string[]): string[] {
    if (open.includes(code)) return words;
    const tokens = (code.match(LEXEME) ?? []).filter((text) => text[0] !== '/' || text.length === 1);
    const branches: ('on' | 'waiting' | 'done')[] = [];
    const insert = (text = ''): string[] => this.preprocessed(text, [...open, code], words);
    for (let at = 0; at < tokens.length; at++) {
      const word = tokens[at];
      if (branches.length === 0 && word[0] !== '`' && !word.startsWith('(*')) words.push(word);
      else if (/^`(ifn?def|elsif|else)$/.test(word)) {
        const holds = word === '`else' || this.macros.has(tokens[++at]) !== (word === '`ifndef');
        const isOpen = word.startsWith('`if') || branches.pop() === 'waiting';
        branches.push(isOpen ? (holds ? 'on' : 'waiting') : 'done');
      } else if (word === '`endif') branches.pop();
      else if (branches.some((branch) => branch !== 'on') || word.startsWith('(*')) continue;
      else if (/^`define\s/.test(word)) {
        const [, name = '', body = ''] = /^`define\s+(\w+)(.*)/s.exec(word) ?? [];
        this.macros.set(name, body.replaceAll('\\\n', '\n'));
      } else if (word === '`undef') this.macros.delete(tokens[++at]);
      else if (word === '`include') {
        const name = tokens[++at] ?? '';
        insert(this.included((this.macros.get(name.slice(1)) ?? name).trim().slice(1, -1)));
      } else if (!word.startsWith('`')) words.push(word);
      else if (this.macros.has(word.slice(1))) insert(this.macros.get(word.slice(1)));
      else this.lackedMacros.add(word.slice(1));
    }
    return words;
  }
}
