import type { Resources, RunFigures } from '../api/types.ts';
import { UNITS } from './runs.ts';
import { capitalised } from './text.ts';

const TITLES = { flipFlops: 'Flip-flops', carries: 'Carries', rams: 'RAM', others: 'Other' };

/** The resources that any of these designs uses, each with its heading. */
export function resourcesUsed(
  unit: RunFigures['unit'],
  totals: readonly (Resources | undefined)[],
): { name: keyof Resources; title: string }[] {
  const others = (Object.keys(TITLES) as (keyof typeof TITLES)[]).filter((name) =>
    totals.some((total) => total?.[name]),
  );
  return [
    { name: 'cells', title: capitalised(UNITS[unit].many) },
    ...others.map((name) => ({ name, title: TITLES[name] })),
  ];
}
