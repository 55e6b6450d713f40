/** The items that no other beats on one cost while matching it on the other, by rising first cost. Ties all stay. */
export function paretoFront<Item>(items: readonly Item[], costs: (item: Item) => [number, number]): Item[] {
  const sorted = items.map((item) => ({ item, cost: costs(item) }));
  sorted.sort((a, b) => a.cost[0] - b.cost[0] || a.cost[1] - b.cost[1]);
  const front: typeof sorted = [];
  for (const next of sorted) {
    const last = front.at(-1)?.cost;
    if (!last || next.cost[1] < last[1] || (next.cost[0] === last[0] && next.cost[1] === last[1])) front.push(next);
  }
  return front.map(({ item }) => item);
}
