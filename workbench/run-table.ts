import type { RunSummary } from './api.ts';
import { csvText, inertText } from './csv.ts';
import { unlikeness } from './likeness.ts';
import type { ProjectContents } from './project.ts';

const rounded = (value: number | undefined): number | undefined => value && Number(value.toFixed(3));

/** Runs as CSV, with their differences from a baseline of the same fabric and revision, if neither netlist is wrong. */
export function runTableCsv(contents: ProjectContents, runs: readonly RunSummary[], baseline?: RunSummary): string {
  const rowOf = (run: RunSummary): Record<string, string | number | boolean | undefined> => {
    const { settings, learnSettings, figures } = run;
    const difference = (figure: 'cells' | 'depth' | 'logicCells' | 'megahertz'): number | undefined => {
      const [own, other] = [figures?.[figure], baseline?.figures?.[figure]];
      return own === undefined || other === undefined || !baseline || unlikeness(run, baseline)
        ? undefined
        : rounded(own - other);
    };
    const made = run.kind === 'learn' ? contents.exampleSets : contents.circuits;
    return {
      id: run.id,
      name: run.name,
      circuit: made.find(({ id }) => id === (run.circuitId ?? run.exampleSetId))?.name,
      revision: run.revision,
      kind: run.kind,
      status: run.status,
      fabric: settings?.fabric ?? figures?.fabric,
      objective: settings?.objective,
      max_depth: settings?.maxDepth,
      effort: settings?.effort,
      time: settings?.time,
      method: settings?.method ?? learnSettings?.learner,
      winner: figures?.method,
      seed: (settings ?? learnSettings)?.seed,
      ignore_dc: settings?.ignoreDontCares,
      reachable: settings?.reachable,
      cells: figures?.cells,
      unit: figures?.unit,
      depth: figures?.depth,
      cells_difference: difference('cells'),
      depth_difference: difference('depth'),
      proof: figures?.proof,
      train_accuracy: figures?.accuracy?.train,
      validation_accuracy: figures?.accuracy?.validation,
      test_accuracy: figures?.accuracy?.test,
      stopped: figures?.stopped,
      seconds: rounded(figures?.seconds),
      version: run.version,
      notes: run.notes,
      logic_cells: figures?.logicCells,
      mhz: rounded(figures?.megahertz),
      logic_cells_difference: difference('logicCells'),
      mhz_difference: difference('megahertz'),
      source_warnings: figures?.sourceWarnings,
    };
  };
  const cells = runs.map((run) =>
    Object.values(rowOf(run)).map((cell) => (typeof cell === 'number' ? cell : inertText(`${cell ?? ''}`))),
  );
  // The byte-order mark makes Excel read names as UTF-8.
  return `\uFEFF${csvText([Object.keys(rowOf(NO_RUN)), ...cells])}`;
}

const NO_RUN: RunSummary = { id: 0, name: '', notes: '', created: 0, kind: 'map', status: 'queued', version: '' };
