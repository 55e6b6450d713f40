import type { StoredFile } from './circuits.ts';
import type { ItemRow } from './items.ts';
import { parseRecord } from './parse.ts';
import { type ExampleFiguresRecord, exampleFiguresRecord, type ReadSettingsRecord } from './records.ts';
import type { Store } from './store.ts';

interface StoredExampleSet extends ItemRow, ExampleFiguresRecord {
  file: string;
}

/** A file of examples, and how it is read. */
export interface ExampleSource extends StoredFile {
  settings: ReadSettingsRecord;
}

export class ExampleSets {
  private readonly store: Store;

  constructor(store: Store) {
    this.store = store;
  }

  add(name: string, { name: file, bytes }: StoredFile, figures: ExampleFiguresRecord): number {
    const row = { name, created: Date.now(), file, figures: JSON.stringify(figures), bytes };
    this.store.journal.describe(`Added ${name}`);
    return this.store.insert('example_sets', row);
  }

  list(): StoredExampleSet[] {
    const query = 'SELECT id, name, notes, created, file, figures FROM example_sets ORDER BY id';
    const rows = this.store.all<ItemRow & { file: string; figures: string }>(query);
    return rows.map(({ figures, ...row }) => ({ ...row, ...parseRecord(exampleFiguresRecord, figures) }));
  }

  source(id: number): ExampleSource {
    const query = 'SELECT file AS name, bytes, figures FROM example_sets WHERE id = ?';
    const { figures, ...file } = this.store.one<StoredFile & { figures: string }>(`example set ${id}`, query, id);
    const { inputs, settings = { inputs } } = parseRecord(exampleFiguresRecord, figures);
    return { ...file, settings };
  }
}
