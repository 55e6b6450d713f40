/**
 * A layer for each node of a graph, one after the last of its fan-ins. Where there is a loop, a wire has to run
 * backwards, and that is one that leaves a node which `holdsState`, as far as there is one.
 */
export function layersOf(fanins: readonly (readonly number[])[], holdsState: (node: number) => boolean): number[] {
  const layers = fanins.map(() => -1);
  const fanouts = fanins.map((): number[] => []);
  fanins.forEach((sources, node) => sources.forEach((source) => fanouts[source].push(node)));
  const waiting = fanins.map(({ length }) => length);
  const place = (first: number): void => {
    const ready = [first];
    for (const node of ready) {
      layers[node] = fanins[node].reduce((layer, source) => Math.max(layer, layers[source] + 1), 0);
      for (const reader of fanouts[node]) if (--waiting[reader] === 0 && layers[reader] < 0) ready.push(reader);
    }
  };
  for (const node of fanins.keys()) if (fanins[node].length === 0) place(node);
  const waitsOnlyForState = (node: number): boolean =>
    fanins[node].every((source) => layers[source] >= 0 || holdsState(source));
  for (let left = sourcesFirst(fanins); (left = left.filter((node) => layers[node] < 0)).length > 0;) {
    place(
      left.find((node) => !holdsState(node) && waitsOnlyForState(node) && isOnLoop(node, fanouts, layers)) ?? left[0],
    );
  }
  return layers;
}

/** Every node after those that feed it, apart from loops: the order in which a depth-first search leaves them. */
function sourcesFirst(fanins: readonly (readonly number[])[]): number[] {
  const order: number[] = [];
  const next = fanins.map(() => -1);
  for (let root = fanins.length - 1; root >= 0; root--) {
    const stack = next[root] < 0 ? [root] : [];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const source = fanins[node][++next[node]];
      if (source === undefined) order.push(stack.pop() as number);
      else if (next[source] < 0) stack.push(source);
    }
  }
  return order;
}

/** Whether a node feeds itself through nodes that have no layer yet. */
function isOnLoop(start: number, fanouts: readonly number[][], layers: readonly number[]): boolean {
  const reached = new Set(fanouts[start]);
  for (const node of reached) {
    if (node === start) return true;
    if (layers[node] < 0) for (const reader of fanouts[node]) reached.add(reader);
  }
  return false;
}
