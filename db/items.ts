import { counted } from '../engine/support/text.ts';
import type { Store } from './store.ts';

const KINDS = {
  circuit: { table: 'circuits', noun: 'circuit', runColumn: 'circuit' },
  exampleSet: { table: 'example_sets', noun: 'example set', runColumn: 'example_set' },
  run: { table: 'runs', noun: 'run', runColumn: 'NULL' },
} as const;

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

/** What circuits, example sets and runs have in common: a name, notes, and deletion. */
export class Items {
  private readonly store: Store;

  constructor(store: Store) {
    this.store = store;
  }

  annotate(item: ItemKey, { name, notes }: { name?: string; notes?: string }): void {
    const former = this.nameOf(item);
    const isRenamed = name !== undefined && name !== former;
    const update = `UPDATE ${KINDS[item.kind].table} SET name = coalesce(?, name), notes = coalesce(?, notes) WHERE id = ?`;
    this.store.run(update, name ?? null, notes ?? null, item.id);
    this.store.journal.describe(isRenamed ? `Renamed ${former} to ${name}` : `Changed the notes of ${former}`);
  }

  /** Deletes items with all that was made from them. */
  remove(items: readonly ItemKey[]): void {
    this.store.transaction(() => {
      const names = items.map((item) => this.nameOf(item));
      const title = items.length === 1 ? `${names[0]}${this.runsOf(items[0])}` : counted(items.length, 'item');
      for (const { kind, id } of items) this.store.run(`DELETE FROM ${KINDS[kind].table} WHERE id = ?`, id);
      this.store.journal.describe(`Deleted ${title}`);
    });
  }

  private runsOf({ kind, id }: ItemKey): string {
    const { length } = this.store.all(`SELECT id FROM runs WHERE ${KINDS[kind].runColumn} = ?`, id);
    return length === 0 ? '' : ` and its ${counted(length, 'run')}`;
  }

  private nameOf({ kind, id }: ItemKey): string {
    const { table, noun } = KINDS[kind];
    return this.store.one<ItemRow>(`${noun} ${id}`, `SELECT name FROM ${table} WHERE id = ?`, id).name;
  }
}
