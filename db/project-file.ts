import { Builds } from './builds.ts';
import { Circuits } from './circuits.ts';
import { createDatabase, openDatabase } from './connect.ts';
import { ExampleSets } from './example-sets.ts';
import { Items } from './items.ts';
import type { Journal } from './journal.ts';
import { parseRecord } from './parse.ts';
import { type FabricRecord, fabricRecord } from './records.ts';
import { Runs } from './runs.ts';
import { Store } from './store.ts';
import { Writers } from './writers.ts';

/** One `.caremap` file. Each write is one transaction, and several programs may have the file open at once. */
export class ProjectFile {
  readonly circuits: Circuits;
  readonly exampleSets: ExampleSets;
  readonly runs: Runs;
  readonly builds: Builds;
  readonly items: Items;
  readonly writers: Writers;
  private readonly store: Store;

  private constructor(store: Store) {
    this.store = store;
    this.writers = new Writers(store);
    this.circuits = new Circuits(store);
    this.exampleSets = new ExampleSets(store);
    this.runs = new Runs(store, this.writers);
    this.builds = new Builds(store);
    this.items = new Items(store);
  }

  static create(path: string): ProjectFile {
    return new ProjectFile(new Store(path, createDatabase(path)));
  }

  static open(path: string): ProjectFile {
    return new ProjectFile(new Store(path, openDatabase(path)));
  }

  get path(): string {
    return this.store.path;
  }

  get journal(): Journal {
    return this.store.journal;
  }

  fabrics(): FabricRecord[] {
    const rows = this.store.all<{ description: string }>('SELECT description FROM fabrics ORDER BY name');
    return rows.map(({ description }) => parseRecord(fabricRecord, description));
  }

  /** The JSON text of one of the user's fabrics. */
  fabricDescription(name: string): string | undefined {
    return this.store.all<{ description: string }>('SELECT description FROM fabrics WHERE name = ?', name)[0]
      ?.description;
  }

  saveFabric(name: string, description: string): void {
    this.store.run('INSERT OR REPLACE INTO fabrics (name, description) VALUES (?, ?)', name, description);
    this.journal.describe(`Added the fabric ${name}`);
  }

  removeFabric(name: string): void {
    this.store.run('DELETE FROM fabrics WHERE name = ?', name);
    this.journal.describe(`Removed the fabric ${name}`);
  }

  /** Makes several writes one. */
  transaction<T>(work: () => T): T {
    return this.store.transaction(work);
  }

  /** Changes when another program writes to the file, or dies with runs unfinished. */
  foreignStamp(): string {
    return JSON.stringify([this.store.all('PRAGMA data_version'), this.writers.living()]);
  }

  close(): void {
    try {
      this.writers.leave();
    } finally {
      this.store.close();
    }
  }
}
