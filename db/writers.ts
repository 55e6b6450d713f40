import { hostname } from 'node:os';
import type { Store } from './store.ts';

export const HEARTBEAT_MS = 20_000;
/** Silence for this long means that a program on another machine has gone, or that its pid was used again. */
const SILENCE_MS = 6 * HEARTBEAT_MS;

interface WriterRow {
  id: number;
  host: string;
  pid: number;
  heartbeat: number;
}

/** Tells the runs that another program is still working on from those that a dead one left behind. */
export class Writers {
  private readonly store: Store;
  private own: number | undefined;

  constructor(store: Store) {
    this.store = store;
  }

  /** Adds rows under this program's id, in one transaction. */
  enlisted<T>(work: (writer: number) => T): T {
    const [writer, result] = this.store.transaction(() => {
      const id = this.own ?? this.store.insert('writers', { host: hostname(), pid: process.pid, heartbeat: 0 });
      this.touch(id);
      return [id, work(id)] as const;
    });
    this.own = writer;
    return result;
  }

  /** To be called every `HEARTBEAT_MS` while runs are unfinished. */
  beat(): void {
    if (this.own) this.touch(this.own);
  }

  living(): number[] {
    const writers = this.store.all<WriterRow>('SELECT * FROM writers');
    return writers.filter((writer) => writer.id === this.own || isAlive(writer)).map(({ id }) => id);
  }

  leave(): void {
    if (this.own) this.store.run('DELETE FROM writers WHERE id = ?', this.own);
    this.own = undefined;
  }

  private touch(id: number): void {
    this.store.run('UPDATE writers SET heartbeat = ? WHERE id = ?', Date.now(), id);
  }
}

function isAlive({ host, pid, heartbeat }: WriterRow): boolean {
  if (Date.now() - heartbeat > SILENCE_MS) return false;
  if (host !== hostname()) return true;
  try {
    // Signal 0 only asks whether the process is there.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
