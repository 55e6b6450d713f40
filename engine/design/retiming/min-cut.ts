/** A network of capacities between numbered vertices, for its least cut (Dinic's algorithm). */
export class FlowNetwork {
  private readonly edgesAt = new Map<number, number[]>();
  /** Each edge is followed by its reverse. */
  private readonly heads: number[] = [];
  private readonly capacities: number[] = [];

  get size(): number {
    return this.heads.length;
  }

  /** Capacities are whole numbers or infinite. */
  add(from: number, to: number, capacity: number): void {
    for (const [tail, head, room] of [
      [from, to, capacity],
      [to, from, 0],
    ]) {
      if (!this.edgesAt.has(tail)) this.edgesAt.set(tail, []);
      this.edgesAt.get(tail)?.push(this.heads.push(head) - 1);
      this.capacities.push(room);
    }
  }

  /** The side of `source` in the least cut that lies nearest to it. No path to `sink` may have only infinite edges. */
  cut(source: number, sink: number): Set<number> {
    for (;;) {
      const levels = new Map([[source, 0]]);
      for (const [vertex, level] of levels) {
        for (const edge of this.edgesAt.get(vertex) ?? [])
          if (this.capacities[edge] > 0 && !levels.has(this.heads[edge])) levels.set(this.heads[edge], level + 1);
      }
      if (!levels.has(sink)) return new Set(levels.keys());
      this.saturate(source, sink, levels);
    }
  }

  /** Fills all shortest paths. */
  private saturate(source: number, sink: number, levels: ReadonlyMap<number, number>): void {
    const { edgesAt, heads, capacities } = this;
    const tried = new Map<number, number>();
    const path: number[] = [];
    for (;;) {
      const vertex = path.length > 0 ? heads[path[path.length - 1]] : source;
      if (vertex === sink) {
        const flow = path.reduce((least, edge) => Math.min(least, capacities[edge]), Infinity);
        for (const edge of path.splice(0)) {
          capacities[edge] -= flow;
          capacities[edge ^ 1] += flow;
        }
        continue;
      }
      const edges = edgesAt.get(vertex) ?? [];
      let at = tried.get(vertex) ?? 0;
      while (at < edges.length && !(capacities[edges[at]] > 0 && levels.get(heads[edges[at]]) === path.length + 1))
        at++;
      tried.set(vertex, at);
      if (at < edges.length) path.push(edges[at]);
      else if (vertex === source) return;
      else {
        const tail = heads[(path.pop() as number) ^ 1];
        tried.set(tail, (tried.get(tail) ?? 0) + 1);
      }
    }
  }
}
