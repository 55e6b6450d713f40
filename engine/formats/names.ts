import type { Warn } from './format.ts';
import { quoted } from '../support/text.ts';

/** Hands out names that differ from each other. */
export class NamePool {
  private readonly taken: Set<string>;
  private readonly nextSuffix = new Map<string, number>();

  constructor(reserved: Iterable<string> = []) {
    this.taken = new Set(reserved);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  /** The wanted name, or that name with a number after it. */
  claim(wanted: string): string {
    let name = wanted;
    while (this.taken.has(name)) {
      const suffix = this.nextSuffix.get(wanted) ?? 2;
      this.nextSuffix.set(wanted, suffix + 1);
      name = `${wanted}_${suffix}`;
    }
    this.taken.add(name);
    return name;
  }
}

/**
 * Distinct names for a list of ports. A port without a name gets `fallback`'s, and a repeated name gets a number. No
 * name that is given once ever changes.
 */
export function distinctNames(
  given: readonly (string | undefined)[],
  fallback: (index: number) => string,
  warn: Warn,
): string[] {
  const pool = new NamePool(given.filter((name) => name !== undefined));
  const seen = new Set<string>();
  const renamed: [string, string][] = [];
  const names = given.map((name, index) => {
    if (name === undefined) return pool.claim(fallback(index));
    if (seen.size < seen.add(name).size) return name;
    const other = pool.claim(name);
    renamed.push([name, other]);
    return other;
  });
  warnOfRenaming(renamed, 'a name is used twice', warn);
  return names;
}

/** Distinct names that a format can hold. Those that are legal as they are have first call on themselves. */
export class LegalNames {
  readonly pool: NamePool;
  private readonly legal: (name: string) => string;
  private readonly unclaimed: Set<string>;
  private readonly renamed: [string, string][] = [];

  constructor(names: readonly string[], legal: (name: string) => string) {
    this.legal = legal;
    this.unclaimed = new Set(names.filter((name) => legal(name) === name));
    this.pool = new NamePool(this.unclaimed);
  }

  isUnclaimed(name: string): boolean {
    return this.unclaimed.has(name);
  }

  claim(name: string): string {
    return this.unclaimed.delete(name) ? name : this.pool.claim(this.legal(name));
  }

  /** Claims a name whose change the user should hear of. */
  claimPort(name: string): string {
    const claimed = this.claim(name);
    if (claimed !== name) this.renamed.push([name, claimed]);
    return claimed;
  }

  warnOfChanges(warn: Warn): void {
    warnOfRenaming(this.renamed, 'the format cannot hold every name', warn);
  }
}

export function warnOfRenaming(renamed: readonly [string, string][], why: string, warn: Warn): void {
  if (renamed.length === 0) return;
  const changes = renamed.map(([from, to]) => `${quoted(from)} became ${quoted(to)}`);
  warn(`${why}: ${changes.join(', ')}`);
}

/** A name that formats of blank-separated words can hold. */
export function asWord(name: string): string {
  return name.replace(/[\s#]|\\$/g, '_') || '_';
}

/** One of `netNames` as a file has it: `~sum[3]` becomes `sum_inverted[3]`. */
export function writtenNetName(name: string): string {
  return name.startsWith('~') ? name.slice(1).replace(/(\[\d+\])?$/, '_inverted$&') : name;
}
