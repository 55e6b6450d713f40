import { InputError } from '../engine/support/errors.ts';
import type { Store } from './store.ts';

const KINDS = {
  circuit: { table: 'circuits', noun: 'circuit' },
  exampleSet: { table: 'example_sets', noun: 'example set' },
  run: { table: 'runs', noun: 'run' },
} as const;

/** A deletion this old was left by a program that did not close the file. */
const STALE_DELETION_MS = 7 * 24 * 60 * 60 * 1000;

interface ItemKey {
  kind: keyof typeof KINDS;
  id: number;
}

export interface ItemRow {
  id: number;
  name: string;
  notes: string;
  created: number;
}

/** What circuits, example sets and runs have in common: a name, notes, and deletion that can be undone. */
export class Items {
  private readonly store: Store;
  private readonly deletions = new Set<number>();

  constructor(store: Store) {
    this.store = store;
  }

  annotate(item: ItemKey, { name, notes }: { name?: string; notes?: string }): void {
    this.update(item, 'name = coalesce(?, name), notes = coalesce(?, notes)', name ?? null, notes ?? null);
  }

  /** Gives the token that undoes it. */
  remove(items: readonly ItemKey[]): number {
    const token = this.store.transaction(() => {
      const deletion = this.store.insert('deletions', { created: Date.now() });
      for (const item of items) this.update(item, 'deletion = coalesce(deletion, ?)', deletion);
      return deletion;
    });
    this.deletions.add(token);
    return token;
  }

  restore(token: number): void {
    const restored = this.deletions.has(token) && this.store.run('DELETE FROM deletions WHERE id = ?', token);
    if (!restored) throw new InputError('that deletion can no longer be undone');
    this.deletions.delete(token);
  }

  /** Makes this program's deletions final. */
  purge(): void {
    if (this.deletions.size === 0) return;
    const final = `SELECT id FROM deletions WHERE created < ? OR id IN (${[...this.deletions].join()})`;
    const stale = Date.now() - STALE_DELETION_MS;
    this.store.transaction(() => {
      for (const { table } of Object.values(KINDS)) {
        this.store.run(`DELETE FROM ${table} WHERE deletion IN (${final})`, stale);
      }
      this.store.run(`DELETE FROM deletions WHERE id IN (${final})`, stale);
    });
    this.deletions.clear();
  }

  private update({ kind, id }: ItemKey, assignments: string, ...values: (string | number | null)[]): void {
    const { table, noun } = KINDS[kind];
    if (this.store.run(`UPDATE ${table} SET ${assignments} WHERE id = ?`, ...values, id)) return;
    throw new InputError(`the project has no ${noun} ${id}`, { file: this.store.path });
  }
}
