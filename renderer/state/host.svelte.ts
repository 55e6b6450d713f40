import type { Catalogue, Startup } from '../api/types.ts';

/** What the page knows of the program behind it. Views are shown only once `startup` and `catalogue` are there. */
class HostState {
  connection = $state<'opening' | 'open' | 'lost'>('opening');
  startup = $state.raw<Startup>();
  catalogue = $state.raw() as Catalogue;
  /** What the page is waiting for, where that can take a while. */
  tasks = $state.raw<string[]>([]);

  async during<Result>(task: string, work: () => Promise<Result>): Promise<Result> {
    this.tasks = [...this.tasks, task];
    try {
      return await work();
    } finally {
      this.tasks = this.tasks.toSpliced(this.tasks.indexOf(task), 1);
    }
  }
}

export const host = new HostState();
