import { located, type Place } from '../support/errors.ts';
import { counted } from '../support/text.ts';

export type ChangeKind =
  | 'xors'
  | 'sharing'
  | 'sum'
  | 'division'
  | 'range'
  | 'look-ahead'
  | 'storage'
  | 'multiplexer'
  | 'recoding'
  | 'retiming'
  | 'states'
  | 'removal';

/** What a change saved. A negative figure is what it spent for that. LUTs and their levels are estimates. */
export interface Saving {
  luts?: number;
  levels?: number;
  flipFlops?: number;
  blockRams?: number;
}

/** One thing that was built otherwise than the source writes it, at the place in the source where it stands. */
export interface Change extends Place {
  kind: ChangeKind;
  /** A whole sentence, for the user. */
  sentence: string;
  saved: Saving;
}

const UNITS: Record<keyof Saving, string> = {
  luts: 'LUT',
  levels: 'level',
  flipFlops: 'flip-flop',
  blockRams: 'block RAM',
};

/** A saving in whole numbers, without its zeros. */
export function rounded(saved: Saving): Saving {
  const figures = Object.entries(saved).map(([unit, figure]) => [unit, Math.round(Number(figure))] as const);
  return Object.fromEntries(figures.filter(([, figure]) => figure));
}

/** As in "saves about 12 LUTs, costs 1 block RAM". It is empty where nothing was saved or spent. */
export function savingText(saved: Saving): string {
  const side = (verb: string, sign: number): string[] => {
    const parts = Object.entries(UNITS).flatMap(([unit, noun]) => {
      const figure = sign * (saved[unit as keyof Saving] ?? 0);
      return figure > 0 ? [`${unit === 'luts' || unit === 'levels' ? 'about ' : ''}${counted(figure, noun)}`] : [];
    });
    return parts.length > 0 ? [`${verb} ${parts.join(' and ')}`] : [];
  };
  return [...side('saves', 1), ...side('costs', -1)].join(', ');
}

export function changeText(change: Change): string {
  const saving = savingText(change.saved);
  return located(`${change.sentence}${saving && ` It ${saving}.`}`, change);
}
