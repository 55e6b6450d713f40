import type { Comparison, Id, NetlistView } from '../api.ts';
import type { AnnotatedNetlist } from '../jobs/netlists.ts';
import type { Project } from '../project.ts';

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

export async function compareRuns(project: Project, left: Id, right: Id): Promise<Comparison> {
  const sides = await Promise.all([annotatedNetlist(project, left), annotatedNetlist(project, right)]);
  return project.pools.files.run('compareNetlists', sides);
}
