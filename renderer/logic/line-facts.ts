import { eachResource } from '../api/shared.ts';
import type { Change, NetlistView, Resources } from '../api/types.ts';
import { counted } from './text.ts';

/** What a line of the source has become. */
export interface LineCells extends Resources {
  /** The LUTs of other lines that have taken in some of its logic. */
  within: number;
}

/** For each of a netlist's places, the cells whose own operator stands there. So no cell counts twice. */
export function cellsByPlace(view: NetlistView): LineCells[] {
  const lines = view.places.map(() => ({ cells: 0, flipFlops: 0, carries: 0, rams: 0, others: 0, within: 0 }));
  eachResource(view, ({ places: [own, ...absorbed] }, resource, count) => {
    if (own !== undefined) lines[own][resource] += count;
    if (resource === 'cells') for (const place of absorbed) lines[place].within++;
  });
  return lines;
}

const UNITS: Record<string, string> = { luts: 'LUT', levels: 'level', flipFlops: 'flip-flop', blockRams: 'block RAM' };

/** What a change saved, and what it spent for that. */
export function savingsOf({ saved }: Change): { text: string; isSaved: boolean }[] {
  return Object.entries(saved).map(([unit, figure]) => ({
    text: `${unit === 'luts' || unit === 'levels' ? '≈ ' : ''}${figure > 0 ? '−' : '+'}${counted(Math.abs(figure), UNITS[unit] ?? unit)}`,
    isSaved: figure > 0,
  }));
}
