import type { BuildSummary, Id } from '../../api/types.ts';
import { kept } from '../../state/kept.ts';
import { project } from '../../state/project.svelte.ts';

/** The builds of a run, and those that began with it and changed its netlist. The latest is first. */
export function buildsOf(run: Id | undefined): BuildSummary[] {
  return (
    project.state?.builds
      .filter(({ runId, figures }) => runId === run || (figures && figures.from === run))
      .reverse() ?? []
  );
}

/** Those that have the places and the routed delays of the run's own netlist. */
export function placedBuilds(run: Id | undefined): BuildSummary[] {
  return buildsOf(run).filter(({ runId, hasChip }) => runId === run && hasChip);
}

/** The one that Chip and Timing show: the latest, until another is chosen. */
export function shownBuild(run: Id | undefined): { value: BuildSummary | undefined } {
  const builds = placedBuilds(run);
  const chosen = kept<Id | undefined>(
    () => `build of ${run} after ${builds[0]?.id}`,
    () => undefined,
  );
  return {
    get value() {
      return builds.find(({ id }) => id === chosen.value) ?? builds.at(0);
    },
    set value(build) {
      chosen.value = build?.id;
    },
  };
}

/** Whether Timing shows a run's routed delays, where it has any. */
export const timingSource = kept<'estimated' | 'routed'>(
  () => 'delays in Timing',
  () => 'routed',
);
