import type { CircuitSource } from '../../db/circuits.ts';
import { InputError } from '../../engine/support/errors.ts';
import type { Edits, Id, LinkChoice, LinkPreview } from '../api.ts';
import { type DiskDesign, findDesign, requireSettled } from '../links/find-design.ts';
import type { Link } from '../links/link-record.ts';
import { digestsOf, merge, mergedValue } from '../links/merge.ts';
import type { Project } from '../project.ts';
import { circuitNameOf, readOrExplain } from './circuits.ts';
import { latestSource, listed, revise } from './revisions.ts';

/** A design that is about to be linked. */
export interface Found {
  link: Link;
  design: DiskDesign;
  /** What the circuit will be, and the names of its present files that this drops or replaces. */
  source: CircuitSource;
  lost: string[];
}

/** Finds what a link leads to, for a new circuit or the one that `choice` names. That keeps its import options. */
export async function findLinked(
  project: Project | undefined,
  link: Link,
  choice: Omit<LinkChoice, 'picked'> = {},
): Promise<Found> {
  const { id, top, chosen } = choice;
  const old = project && id !== undefined ? latestSource(project, id) : undefined;
  const lastRead =
    project && id !== undefined && project.links.linkOf(id) ? project.file.circuits.lastRead(id) : undefined;
  const settings = mergedValue(old?.settings ?? {}, lastRead?.settings ?? {}, {});
  const find = (wanted?: string): Promise<DiskDesign> =>
    findDesign(link, { source: { files: [], settings: { ...settings, top: wanted } }, chosen });
  let design = await find(top ?? (link.root === undefined ? settings.top : undefined));
  if (top === undefined && design.tops.indexOf(settings.top ?? '') > 0) design = await find(settings.top);
  if (!project || id === undefined || !old) return { link, design, source: design, lost: [] };
  // Files that were added by hand to a linked circuit stay. All others give way to those on disk.
  const added = (link.root !== undefined && lastRead?.added) || [];
  const digests = Object.fromEntries(Object.entries(digestsOf(old)).filter(([name]) => !added.includes(name)));
  design.lastRead.added = added;
  const { source } = merge(old, { ...design.lastRead, digests }, design, 'discard');
  const kept = new Set(Object.values(digestsOf(source)));
  const lost = Object.entries(digestsOf(old)).filter(([, digest]) => !kept.has(digest));
  return { link, design, source, lost: lost.map(([name]) => name) };
}

export function previewOf({ design: { tops, choices, leftOut, warnings }, source, lost }: Found): LinkPreview {
  const files = source.files.map(({ name }) => name);
  return { name: circuitNameOf(source), top: source.settings.top, tops, files, leftOut, choices, lost, warnings };
}

/** Makes a circuit follow files on disk: the one with `id`, or a new one. */
export async function linkCircuit(
  project: Project,
  { link, design, source }: Found,
  id?: Id,
  name = circuitNameOf(source),
): Promise<Id> {
  const { file, links } = project;
  requireSettled(design);
  const old = id === undefined ? undefined : latestSource(project, id);
  const reading = old && isSameSource(old, source) ? undefined : await readOrExplain(project, source);
  return file.transaction(() => {
    file.journal.describe(`Linked ${id === undefined ? name : file.circuits.get(id).name}`);
    if (reading && id !== undefined) file.circuits.revise(id, source, reading, 'Linked other files');
    const linked = reading && id === undefined ? file.circuits.add(name, source, reading).circuitId : (id as Id);
    if (old) followTop(project, linked, old, source);
    links.set(linked, link, design.lastRead);
    return linked;
  });
}

/** Reads a linked circuit's files as its next revision, unless nothing has changed. Without `edits`, a conflict is refused. */
export async function reloadCircuit(project: Project, id: Id, edits?: Edits): Promise<void> {
  const { file, links } = project;
  const link = links.linkOf(id);
  if (!link) throw new InputError('this circuit follows no files on this machine');
  const { revision, name } = file.circuits.get(id);
  const former = links.formerOf(id);
  let design = requireSettled(await findDesign(link, former));
  const { changed, edited, conflicts, hasNewSettings, ...merged } = merge(
    former.source,
    former.lastRead,
    design,
    edits,
  );
  if (conflicts.length > 0 && !edits)
    throw new InputError(
      `${listed(conflicts)} changed both on disk and in the workbench; reload there to choose which to keep`,
    );
  const taken =
    edits === 'discard'
      ? [...new Set([...changed, ...edited])]
      : changed.filter((one) => edits !== 'keep' || !conflicts.includes(one));
  if (taken.length + conflicts.length === 0 && !hasNewSettings) return;
  let { source } = merged;
  if (edited.some((one) => taken.includes(one))) {
    // Without the edits, the design may need other files.
    const { lastRead } = design;
    const find = (top?: string): Promise<DiskDesign> =>
      findDesign(link, { source: { ...source, settings: { ...source.settings, top } }, lastRead });
    // The top itself may have been in a file that is now gone.
    design = requireSettled(await find(source.settings.top).catch(() => find()));
    ({ source } = merge(source, lastRead, design));
  }
  const reading = taken.length > 0 || hasNewSettings ? await readOrExplain(project, source) : undefined;
  file.transaction(() => {
    if (file.circuits.get(id).revision !== revision)
      throw new InputError(`${name} was changed while its files were read; reload it again`);
    if (reading) file.circuits.revise(id, source, reading, `Reloaded ${listed(taken) || 'the import options'}`);
    else file.journal.describe(`Kept the edits to ${listed(conflicts)}`);
    followTop(project, id, former.source, source);
    file.circuits.setLastRead(id, design.lastRead);
  });
}

/**
 * Gives a circuit other import options. For a linked one, another top or macro may need other files. These are read
 * along, unless the files have changed on disk: those changes wait for a reload.
 */
export async function changeOptions(project: Project, id: Id, wanted: CircuitSource): Promise<void> {
  const { file, links } = project;
  const cause = 'Changed the import options';
  const link = links.linkOf(id);
  if (link?.root === undefined || (await links.look(id)).state.changed.length > 0)
    return revise(project, id, wanted, cause);
  const { source: old, lastRead } = links.formerOf(id);
  const design = await findDesign(link, { source: wanted, lastRead })
    .then(requireSettled)
    .catch(() => undefined);
  if (!design) return revise(project, id, wanted, cause);
  const { source } = merge(wanted, lastRead, design);
  const reading = await readOrExplain(project, source);
  file.transaction(() => {
    file.circuits.revise(id, source, reading, cause);
    followTop(project, id, old, source);
    file.circuits.setLastRead(id, design.lastRead);
  });
}

function isSameSource(a: CircuitSource, b: CircuitSource): boolean {
  const { changed, edited, hasNewSettings } = merge(a, { digests: digestsOf(a), settings: {}, modules: [] }, b);
  return changed.length + edited.length === 0 && !hasNewSettings;
}

/** A circuit that is named after its top stays so. */
function followTop({ file }: Project, id: Id, old: CircuitSource, { settings: { top } }: CircuitSource): void {
  if (top !== undefined && file.circuits.get(id).name === circuitNameOf(old))
    file.items.annotate({ kind: 'circuit', id }, { name: top });
}
