import { grown } from './arrays.ts';

/** Integers by priority, the highest first. */
export class Heap {
  size = 0;
  private items = new Int32Array(256);
  private priorities = new Float64Array(256);

  push(item: number, priority: number): void {
    if (this.size === this.items.length) this.grow();
    const { items, priorities } = this;
    let at = this.size++;
    for (let parent = (at - 1) >> 1; at > 0 && priorities[parent] < priority; parent = (at - 1) >> 1) {
      items[at] = items[parent];
      priorities[at] = priorities[parent];
      at = parent;
    }
    items[at] = item;
    priorities[at] = priority;
  }

  get top(): number {
    return this.items[0];
  }

  get topPriority(): number {
    return this.priorities[0];
  }

  pop(): void {
    const { items, priorities } = this;
    const size = --this.size;
    const priority = priorities[size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && priorities[child + 1] > priorities[child]) child++;
      if (priorities[child] <= priority) break;
      items[at] = items[child];
      priorities[at] = priorities[child];
      at = child;
    }
    items[at] = items[size];
    priorities[at] = priority;
  }

  private grow(): void {
    const priorities = new Float64Array(2 * this.size);
    priorities.set(this.priorities);
    this.priorities = priorities;
    this.items = grown(this.items, 2 * this.size);
  }
}
