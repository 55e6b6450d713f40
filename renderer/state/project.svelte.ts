import { SvelteMap, SvelteSet } from 'svelte/reactivity';
import type { Id, Item, ProjectState, RunFigures, RunProgress, RunSummary } from '../api/types.ts';
import { isActive } from '../logic/runs.ts';
import { host } from './host.svelte.ts';

/** The open project, as the host last described it. */
class OpenProject {
  state = $state.raw<ProjectState | null>(null);
  readonly progress = new SvelteMap<Id, RunProgress>();
  /** Runs that were asked to stop, which may first have a result to prove. */
  readonly stopping = new SvelteSet<Id>();

  readonly circuits = $derived(this.state?.circuits ?? []);
  readonly exampleSets = $derived(this.state?.exampleSets ?? []);
  readonly runs = $derived(this.state?.runs ?? []);
  readonly activeRuns = $derived(this.runs.filter(isActive));
  readonly fabrics = $derived([...host.catalogue.fabrics, ...(this.state?.fabrics ?? [])]);

  run(id: Id | undefined): RunSummary | undefined {
    return this.runs.find((run) => run.id === id);
  }

  /** What a run counts, which is known before it has a result. */
  unitOf({ figures, settings }: RunSummary): RunFigures['unit'] {
    return figures?.unit ?? this.fabrics.find(({ name }) => name === settings?.fabric)?.cell ?? 'and';
  }

  /** Whether the run's circuit has been edited since. */
  isOutdated({ circuitId, revision }: RunSummary): boolean {
    return this.circuits.some((circuit) => circuit.id === circuitId && circuit.revision !== revision);
  }

  runsOf({ kind, id }: Item): RunSummary[] {
    return this.runs.filter((run) => (kind === 'circuit' ? run.circuitId : run.exampleSetId) === id);
  }
}

export const project = new OpenProject();
