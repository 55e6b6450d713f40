import { DEVICES } from '../../engine/targets/devices.ts';
import type { ClockTiming, Comparison, Id, NetlistView } from '../api.ts';
import type { AnnotatedNetlist } from '../jobs/netlists.ts';
import type { Project } from '../project.ts';

/** For each clock. */
const WORST_PATHS = 100;

/** A run that was stored without annotations has them worked out from its circuit. */
export async function annotatedNetlist({ file, pools }: Project, id: Id): Promise<AnnotatedNetlist> {
  const { origin } = file.runs.get(id);
  const netlist = file.runs.netlist(id);
  const stored = file.runs.annotations(id);
  if (stored) return { netlist, annotations: stored };
  const logic = origin.kind === 'learn' ? undefined : file.circuits.logic(origin);
  return { netlist, annotations: await pools.files.run('annotate', { netlist, logic }) };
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
