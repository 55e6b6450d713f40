// What has to be known of VHDL sources before GHDL can be started on them: their entities and their libraries.
import type { SourceFile } from '../../format.ts';

export interface Entity {
  /** As it is declared. */
  name: string;
  /** The text of its declaration, without comments. */
  header: string;
  file: SourceFile;
  /** The entities and components that its architectures instantiate, in lower case. */
  uses: Set<string>;
}

/** Character literals, strings, extended identifiers and, as its group, comments. */
export const NO_CODE = /(?<![\w)])'.'|"[^"\n]*"|%[^%\n]*%|\\[^\\\n]*\\|(--.*|\/\*[^]*?\*\/)/g;
const UNIT =
  /\b(?:entity\s+(\w+)\s+is|architecture\s+\w+\s+of\s+(\w+)\s+is|(?:package|context)\s+(?:body\s+)?(\w+)\s+is)\b/gi;
const INSTANCE = /:\s*(?:entity\s+(?:\w+\.)?|component\s+)?(\w+)\s*(?:\(\s*\w+\s*\)\s*)?(?:generic|port)\s+map\b/gi;
const SELECTED = /\b(?:use|entity|context|new)\s+(\w+)\s*\.\s*(\w+)/gi;

/** Each line stays where it is. */
export function withoutComments(vhdl: string): string {
  return vhdl.replace(NO_CODE, (all, comment?: string) => comment?.replace(/[^\n]+/g, ' ') ?? all);
}

/** A design unit. An architecture goes by the name of its entity. */
export interface DesignUnit {
  name: string;
  kind: 'entity' | 'architecture' | 'package' | 'body';
  text: string;
  /** The entities and components that it instantiates, in lower case. */
  uses: string[];
}

export const hasPorts = (entity: string): boolean => /\bport\s*\(/i.test(entity);

/** The units of a file, and those that it names with their libraries, in lower case. */
export function unitsIn(vhdl: string): { units: DesignUnit[]; selected: [library: string, unit: string][] } {
  const code = withoutComments(vhdl);
  const units = [...code.matchAll(UNIT)].map(
    ({ 0: head, 1: entity, 2: architecture, 3: other, index }, at, all): DesignUnit => {
      const text = code.slice(index, all[at + 1]?.index);
      const kind = entity ? 'entity' : architecture ? 'architecture' : /\sbody\s/i.test(head) ? 'body' : 'package';
      return {
        name: entity ?? architecture ?? other,
        kind,
        text,
        uses: Array.from(text.matchAll(INSTANCE), ([, used]) => used.toLowerCase()),
      };
    },
  );
  return { units, selected: Array.from(code.toLowerCase().matchAll(SELECTED), ([, library, unit]) => [library, unit]) };
}

export class Units {
  /** By their names in lower case. */
  readonly entities = new Map<string, Entity>();
  /** The library of each file that does not belong in `work`. */
  readonly libraries = new Map<SourceFile, string>();

  constructor(files: readonly SourceFile[]) {
    const homes = new Map<string, SourceFile[]>();
    const uses = new Map<string, Set<string>>();
    const usesOf = (name: string): Set<string> => uses.get(name) ?? uses.set(name, new Set()).get(name) ?? new Set();
    const references = new Map<SourceFile, [library: string, unit: string][]>();
    for (const file of files) {
      const { units, selected } = unitsIn(file.text);
      references.set(file, selected);
      for (const unit of units) {
        const name = unit.name.toLowerCase();
        homes.set(name, [...(homes.get(name) ?? []), file]);
        if (unit.kind === 'entity')
          this.entities.set(name, { name: unit.name, header: unit.text, file, uses: usesOf(name) });
        for (const used of unit.uses) usesOf(name).add(used);
      }
    }

    // A file belongs in the library through which another names one of its units. What it takes from `work` goes with it.
    const place = (unit: string, library: string): void => {
      for (const file of homes.get(unit) ?? []) {
        if (this.libraries.has(file)) continue;
        this.libraries.set(file, library);
        for (const [from, other] of references.get(file) ?? []) if (from === 'work') place(other, library);
        for (const used of uses.get(unit) ?? []) place(used, library);
      }
    };
    const named = [...references.values()].flat().filter(([library]) => !['work', 'ieee', 'std'].includes(library));
    for (const [library, unit] of named) place(unit, library);
    // Where there is one such library, the other files are in it too, so that `work` means the same in all.
    const [only, second] = new Set(this.libraries.values());
    if (only !== undefined && second === undefined) for (const file of files) this.libraries.set(file, only);
  }

  /** The entities with ports that no other such entity uses, the one with the most below it first. A test bench has no ports. */
  roots(): Entity[] {
    const real = [...this.entities].filter(([, { header }]) => hasPorts(header));
    const roots = real.filter(([name]) => real.every(([other, { uses }]) => other === name || !uses.has(name)));
    const size = ([name]: [string, Entity]): number => {
      const below = new Set([name]);
      for (const one of below) for (const used of this.entities.get(one)?.uses ?? []) below.add(used);
      return below.size;
    };
    return roots.sort((a, b) => size(b) - size(a)).map(([, entity]) => entity);
  }
}

/** Whether the test for a clock's edge that stands last before one offset of some code still holds at a later one. */
export function staysAtEdge(code: string, from: number, to: number): boolean {
  const edge = [...code.slice(0, from).matchAll(/\b(rising|falling)_edge\b|'\s*event\b|\bwait\s+until\b/gi)].at(-1);
  let depth = 0;
  for (const [, end, word] of code.slice(edge?.index, to).matchAll(/\b(end\s+)?(if|process)\b/gi)) {
    depth += end ? -1 : 1;
    if (depth < 0 || word.length > 'if'.length) return false;
  }
  return true;
}

/** How the bits of a port are numbered. GHDL's netlist counts down to 0, whatever the source says. */
export interface Numbering {
  offset: number;
  upto: boolean;
}

/** Undefined unless the port is declared with one range, of which a bound is a plain number. */
export function numberingOf({ header }: Entity, port: string, width: number): Numbering | undefined {
  const declarations = header.matchAll(/([\w\s,]+):\s*(?:in|out|inout|buffer)?\s*(\w+)\s*\(([^;]*)/gi);
  for (const [, names, type, range] of declarations) {
    if (
      !names
        .toLowerCase()
        .split(/[\s,]+/)
        .includes(port.toLowerCase())
    )
      continue;
    const [, left, direction, right] = /^\s*([^]*?)\s*\b(downto|to)\b\s*([^]*)/i.exec(range) ?? [];
    if (direction === undefined || !/^(std_u?logic_vector|bit_vector|(un)?signed)$/i.test(type)) return undefined;
    const upto = direction.toLowerCase() === 'to';
    const bounds = [/^\d+$/.exec(left)?.[0], /^\d+(?=\s*\))/.exec(right)?.[0]];
    const [low, high] = upto ? bounds : bounds.reverse();
    if (low === undefined && high === undefined) return undefined;
    return { offset: low === undefined ? Number(high) - width + 1 : Number(low), upto };
  }
  return undefined;
}
