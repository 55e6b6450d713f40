import type { RunSummary } from '../../api/types.ts';
import type { SortKey } from '../../logic/sorting.ts';
import { count, duration, percent } from '../../logic/text.ts';

export interface Column {
  title: string;
  key: (run: RunSummary) => SortKey;
  /** Makes it a column of figures. */
  format?: (value: number) => string;
  /** A cost is shown with its difference from the baseline's. */
  cost?: boolean;
  higherIsBetter?: boolean;
}

const TIME: Column = { title: 'Time', key: ({ figures }) => figures?.seconds || undefined, format: duration };

export const MAP_COLUMNS: Column[] = [
  { title: 'Fabric', key: ({ settings, figures }) => settings?.fabric ?? figures?.fabric ?? 'imported' },
  { title: 'Logic cells', key: ({ figures }) => figures?.logicCells, format: count, cost: true },
  {
    title: 'MHz',
    key: ({ figures }) => figures?.megahertz,
    format: (value) => value.toFixed(1),
    cost: true,
    higherIsBetter: true,
  },
  { title: 'Cells', key: ({ figures }) => figures?.cells, format: count, cost: true },
  { title: 'Depth', key: ({ figures }) => figures?.depth, format: count, cost: true },
  { title: 'Objective', key: ({ settings }) => settings?.objective },
  { title: 'Method', key: ({ figures, settings }) => figures?.method ?? settings?.method },
  TIME,
];

export const LEARN_COLUMNS: Column[] = [
  { title: 'Learner', key: ({ figures, learnSettings }) => figures?.method ?? learnSettings?.learner },
  { title: 'Gates', key: ({ figures }) => figures?.cells, format: count },
  { title: 'Training, per bit', key: ({ figures }) => figures?.accuracy?.train, format: percent },
  { title: 'Validation, per bit', key: ({ figures }) => figures?.accuracy?.validation, format: percent },
  { title: 'Test, per bit', key: ({ figures }) => figures?.accuracy?.test, format: percent },
  TIME,
];
