import type { Board, DeviceInfo, Resources, RunFigures, RunSummary } from '../api/types.ts';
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

/** The chip to measure a run against: its board's, else the one that it was mapped for, else the smallest that it fits. */
export function deviceFor(
  { settings, figures }: RunSummary,
  board: Board | undefined,
  all: readonly DeviceInfo[],
): DeviceInfo | undefined {
  const devices = all.filter(({ family }) => family === (settings?.fabric ?? figures?.fabric));
  const named = (wanted?: string): DeviceInfo | undefined => devices.find(({ name }) => name === wanted);
  const fitting = devices.find(({ logicCells }) => logicCells >= (figures?.logicCells ?? figures?.cells ?? 0));
  return named(board?.device) ?? named(settings?.device) ?? fitting ?? devices.at(-1);
}
