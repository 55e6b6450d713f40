import { DEVICES } from '../../engine/targets/devices.ts';
import type {
  ClockTiming,
  Comparison,
  Id,
  LineSlack,
  NetlistModel,
  NetlistView,
  SignalMatches,
  SimulationModel,
  StateGraph,
} from '../api.ts';
import type { AnnotatedNetlist } from '../jobs/netlists.ts';
import { WORST_PATHS } from '../limits.ts';
import type { Project } from '../project.ts';

/** The circuit that a run was made from. A learned netlist has none. */
function logicOfRun({ file }: Project, id: Id): Uint8Array | undefined {
  const { origin } = file.runs.get(id);
  return origin.kind === 'learn' ? undefined : file.circuits.logic(origin);
}

/** A run that was stored without annotations has them worked out from its circuit. */
async function annotatedNetlist(project: Project, id: Id): Promise<AnnotatedNetlist> {
  const { file, pools } = project;
  const netlist = file.runs.netlist(id);
  const stored = file.runs.annotations(id);
  if (stored) return { netlist, annotations: stored };
  return { netlist, annotations: await pools.files.run('annotate', { netlist, logic: logicOfRun(project, id) }) };
}

export async function netlistViewOf(project: Project, id: Id): Promise<NetlistView> {
  return project.pools.files.run('netlistView', await annotatedNetlist(project, id));
}

/** The chip whose delays count for a run: its own, else that of its circuit's board if the fabric is the same. */
function chipOf({ file }: Project, id: Id): { device?: string; speed?: number } {
  const { origin, figures } = file.runs.get(id);
  if (origin.kind === 'learn') return {};
  const own = origin.kind === 'map' ? origin.options : undefined;
  if (own?.device || own?.speed) return { device: own.device, speed: own.speed };
  const { device } = file.circuits.get(origin.circuitId).board ?? {};
  const fabric = own?.fabric ?? figures?.fabric;
  return { device: DEVICES.find(({ name, family }) => name === device && family === fabric)?.name };
}

export async function timingOfRun(
  project: Project,
  id: Id,
  paths: number = WORST_PATHS,
): Promise<ClockTiming[] | null> {
  const { origin } = project.file.runs.get(id);
  const clocks = origin.kind === 'map' ? origin.options.clocks : undefined;
  const input = { netlist: project.file.runs.netlist(id), ...chipOf(project, id), clocks, paths };
  return (await project.pools.files.run('timingView', input)) ?? null;
}

export async function compareRuns(project: Project, left: Id, right: Id): Promise<Comparison> {
  const sides = [left, right].map(async (id) => ({
    ...(await annotatedNetlist(project, id)),
    ...chipOf(project, id),
  }));
  return project.pools.files.run('compareNetlists', await Promise.all(sides));
}

export async function matchRuns(project: Project, ...ids: [left: Id, right: Id]): Promise<SignalMatches> {
  const [left, right] = await Promise.all(ids.map((id) => annotatedNetlist(project, id)));
  return project.pools.analyses.run('matchSignals', { left, right, logic: logicOfRun(project, ids[0]) });
}

export async function netlistModelOf(project: Project, id: Id): Promise<NetlistModel> {
  return project.pools.files.run('netlistModel', await annotatedNetlist(project, id));
}

/** Null for a learned netlist, which has no source. */
export async function sourceModelOf(project: Project, id: Id): Promise<SimulationModel | null> {
  const logic = logicOfRun(project, id);
  return logic ? project.pools.files.run('sourceModel', logic) : null;
}

export async function lineSlacksOf(project: Project, id: Id): Promise<LineSlack[]> {
  const { origin } = project.file.runs.get(id);
  const clocks = origin.kind === 'map' ? origin.options.clocks : undefined;
  return project.pools.files.run('lineSlacksView', {
    ...(await annotatedNetlist(project, id)),
    ...chipOf(project, id),
    clocks,
  });
}

export async function stateGraphsOf({ file, pools }: Project, id: Id): Promise<StateGraph[]> {
  const { origin } = file.runs.get(id);
  if (origin.kind === 'learn') return [];
  const input = {
    netlist: file.runs.netlist(id),
    logic: file.circuits.logic(origin),
    source: file.circuits.source(origin),
  };
  return pools.analyses.run('stateGraphsView', input);
}
