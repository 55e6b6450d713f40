import { InputError } from '../../engine/support/errors.ts';
import type { Id } from '../api.ts';
import type { Project } from '../project.ts';
import { page } from '../report/html.ts';
import {
  areaSection,
  buildSection,
  changesSection,
  differenceSections,
  recipeSection,
  summarySection,
  timingSection,
} from '../report/sections.ts';
import { runWithCommand } from './runs.ts';
import { compareRuns, netlistViewOf, timingOfRun } from './views.ts';

/** For each clock. */
const PATHS_IN_A_REPORT = 10;

/** A self-contained HTML page on a run. With a baseline, it begins with how the two differ. */
export async function reportOf(project: Project, id: Id, baseline?: Id): Promise<string> {
  const { file } = project;
  const runs = await Promise.all(
    [...(baseline === undefined ? [] : [baseline]), id].map((each) => runWithCommand(project, each)),
  );
  const unfinished = runs.find(({ figures }) => !figures);
  if (unfinished) throw new InputError(`run ${unfinished.id} has no netlist: it is ${unfinished.status}`);
  const run = runs[runs.length - 1];
  const [view, timing] = await Promise.all([netlistViewOf(project, id), timingOfRun(project, id, PATHS_IN_A_REPORT)]);
  const subject = run.circuitId === undefined ? 'Learned circuit' : file.circuits.get(run.circuitId).name;
  return page(
    `${subject}: ${runs.map(({ name }) => name).join(' → ')}`,
    summarySection(runs),
    buildSection(file.builds.list(), runs),
    baseline !== undefined && differenceSections(runs[0], run, await compareRuns(project, baseline, id)),
    areaSection(run, view),
    changesSection(run),
    timingSection(view, timing),
    runs.map(recipeSection),
  );
}
