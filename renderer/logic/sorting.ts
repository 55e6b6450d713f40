export type SortKey = string | number | undefined;

const NAMES = new Intl.Collator('en', { numeric: true });

/** A stable sort in which items without a key come last in either direction. */
export function sortedBy<Item>(items: readonly Item[], keyOf: (item: Item) => SortKey, descending: boolean): Item[] {
  return [...items].sort((first, second) => {
    const [a, b] = [keyOf(first), keyOf(second)];
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    const order = typeof a === 'number' && typeof b === 'number' ? a - b : NAMES.compare(`${a}`, `${b}`);
    return descending ? -order : order;
  });
}
