import type { CircuitSource } from '../../db/circuits.ts';
import { sourceText } from '../../engine/formats/read.ts';
import { isSource } from './link-record.ts';
import { type Outline, outlineOf } from './outline.ts';

interface OutlinedFile {
  name: string;
  outline?: Outline;
}

/** The top module of a stored design of several sources, where only one module can be that. */
export async function topOf({ files, settings }: CircuitSource): Promise<string | undefined> {
  const sources = files.filter(({ name }) => isSource(name));
  if (settings.top !== undefined || sources.length < 2) return settings.top;
  const texts = await Promise.all(sources.map((file) => sourceText(file, settings.encoding).catch(() => '')));
  const outlined = sources.map(({ name }, at) => ({ name, outline: outlineOf(name, texts[at] ?? '') }));
  const [top, other] = new UnitGraph(outlined).tops(outlined, []);
  return other === undefined ? top : undefined;
}

/** Which units of some files use which. Names are compared in lower case, as VHDL has it. */
export class UnitGraph {
  private readonly uses = new Map<string, Set<string>>();
  private readonly homes = new Map<string, string[]>();

  constructor(files: readonly OutlinedFile[]) {
    for (const { name: file, outline } of files) {
      for (const { name, uses, kind } of outline?.units ?? []) {
        if (kind === 'bench') continue;
        const key = name.toLowerCase();
        this.uses.set(key, new Set([...(this.uses.get(key) ?? []), ...uses.map((used) => used.toLowerCase())]));
        this.homes.set(key, [...(this.homes.get(key) ?? []), file]);
      }
    }
  }

  has(name: string): boolean {
    return this.uses.has(name.toLowerCase());
  }

  /** Whether a unit instantiates another, which need not be there. */
  names(name: string, other: string): boolean {
    return this.uses.get(name.toLowerCase())?.has(other.toLowerCase()) ?? false;
  }

  /** A unit with all that it uses, however deep. */
  below(name: string): Set<string> {
    const below = new Set([name.toLowerCase()]);
    for (const one of below) for (const used of this.uses.get(one) ?? []) if (this.uses.has(used)) below.add(used);
    return below;
  }

  /** How many of some files hold a unit below this one. */
  overlap(name: string, files: ReadonlySet<string>): number {
    return [...this.below(name)].filter((unit) => this.homes.get(unit)?.some((file) => files.has(file))).length;
  }

  /** The modules of some files that no other module of theirs uses: one with a telling name first, then the largest. */
  tops(files: readonly OutlinedFile[], tellingNames: readonly string[]): string[] {
    const units = files.flatMap(({ outline }) => outline?.units ?? []);
    const modules = new Set(units.filter(({ kind }) => kind === 'module').map(({ name }) => name));
    const used = new Set<string>();
    for (const name of modules)
      for (const other of this.uses.get(name.toLowerCase()) ?? []) if (other !== name.toLowerCase()) used.add(other);
    const ranked = [...modules]
      .filter((name) => !used.has(name.toLowerCase()))
      .map((name) => ({ name, isTelling: tellingNames.includes(name.toLowerCase()), size: this.below(name).size }));
    const hasTop = (name: string): number => Number(/(^|_)top(_|$)/i.test(name));
    ranked.sort(
      (a, b) => Number(b.isTelling) - Number(a.isTelling) || b.size - a.size || hasTop(b.name) - hasTop(a.name),
    );
    return ranked.map(({ name }) => name);
  }
}
