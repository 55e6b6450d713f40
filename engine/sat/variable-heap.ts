/** The unassigned variables of a solver, the most active first. */
export class VariableHeap {
  private size = 0;
  private increment = 1;
  private readonly activities: Float64Array;
  private readonly heap: Int32Array;
  /** Each variable's place in the heap, or -1. */
  private readonly places: Int32Array;

  constructor(capacity: number) {
    this.activities = new Float64Array(capacity);
    this.heap = new Int32Array(capacity);
    this.places = new Int32Array(capacity);
  }

  clear(): void {
    this.size = 0;
    this.increment = 1;
  }

  add(variable: number): void {
    this.activities[variable] = 0;
    this.places[variable] = -1;
    this.restore(variable);
  }

  restore(variable: number): void {
    if (this.places[variable] < 0) this.raise(variable, this.size++);
  }

  /** The most active variable, or -1. */
  pop(): number {
    if (this.size === 0) return -1;
    const { heap, places, activities } = this;
    const top = heap[0];
    const moved = heap[--this.size];
    let place = 0;
    for (let child = 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && activities[heap[child + 1]] > activities[heap[child]]) child++;
      if (activities[heap[child]] <= activities[moved]) break;
      places[(heap[place] = heap[child])] = place;
      place = child;
    }
    places[(heap[place] = moved)] = place;
    places[top] = -1;
    return top;
  }

  bump(variable: number): void {
    this.activities[variable] += this.increment;
    if (this.places[variable] >= 0) this.raise(variable, this.places[variable]);
  }

  decay(): void {
    this.increment *= 1.08;
    if (this.increment < 1e100) return;
    this.increment *= 1e-100;
    for (let variable = 0; variable < this.activities.length; variable++) this.activities[variable] *= 1e-100;
  }

  private raise(variable: number, place: number): void {
    const { heap, places, activities } = this;
    for (
      let parent = (place - 1) >> 1;
      place > 0 && activities[heap[parent]] < activities[variable];
      parent = (place - 1) >> 1
    ) {
      places[(heap[place] = heap[parent])] = place;
      place = parent;
    }
    places[(heap[place] = variable)] = place;
  }
}
