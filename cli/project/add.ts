import { basename, resolve } from 'node:path';
import type { ReadOptions } from '../../engine/formats/format.ts';
import { formatOfPath } from '../../engine/formats/formats.ts';
import { sourceText } from '../../engine/formats/read.ts';
import { InputError, located } from '../../engine/support/errors.ts';
import { findOrAddCircuit } from '../../workbench/actions/circuits.ts';
import { importNetlist, importRunFile, runDetail } from '../../workbench/actions/runs.ts';
import type { CircuitSummary, Id } from '../../workbench/api.ts';
import { findDesign } from '../../workbench/links/find-design.ts';
import type { Link } from '../../workbench/links/link-record.ts';
import { RUN_FILE_EXTENSION } from '../../workbench/names.ts';
import type { Project } from '../../workbench/project.ts';
import { type CircuitSource, recordSource } from '../../workbench/sources.ts';
import { exitStatusOf } from '../exit.ts';
import { loadSource, type ReadFlags, readOptions } from '../files.ts';
import { print, printJson, warn } from '../output.ts';
import { circuitLine, reportTrouble, runLine } from './report.ts';
import { pick, raiseExitStatus, withProject } from './with-project.ts';
import { readWithProgress } from '../read-with-progress.ts';

interface AddFlags extends ReadFlags {
  name?: string;
  netlistOf?: string;
  link?: boolean;
  jobs?: number;
  json?: boolean;
}

/** A bad file among many is reported and passed over, since a sweep's other results are still wanted. */
export async function add(path: string, paths: readonly string[], flags: AddFlags): Promise<void> {
  const { name, netlistOf } = flags;
  const groups = designsAmong(paths);
  if (name !== undefined && groups.length > 1) throw new InputError('--name names one thing, but there are several');
  if (flags.link && (netlistOf !== undefined || paths.includes('-'))) {
    throw new InputError("--link is for a circuit's files on disk");
  }
  const options = readOptions(flags);
  await withProject(path, flags, async (project) => {
    const subject =
      netlistOf === undefined ? undefined : pick('circuit', project.file.circuits.list(), netlistOf, path);
    const circuits: CircuitSummary[] = [];
    const runIds: Id[] = [];
    for (const group of groups) {
      try {
        const source = await sourceOf(group, options);
        if (group[0].endsWith(RUN_FILE_EXTENSION)) runIds.push(await importRunFile(project, source.files[0], name));
        else if (subject) runIds.push(importNetlist(project, subject.id, source, name));
        else {
          const circuit = await addCircuit(project, source, name);
          if (flags.link) await link(project, circuit.id, group, source, flags);
          circuits.push(circuit);
        }
      } catch (error) {
        raiseExitStatus(exitStatusOf(error));
      }
    }
    await project.queue.drained();
    const runs = runIds.map((id) => runDetail(project, id));
    runs.forEach(reportTrouble);
    if (flags.json) printJson({ circuits, runs });
    else [...circuits.map(circuitLine), ...runs.map(runLine)].forEach((line) => print(line));
  });
}

/** Only reading Verilog tells which files it includes, loads or takes from a library. */
async function sourceOf(paths: readonly string[], given: ReadOptions): Promise<CircuitSource> {
  const files = paths.map(loadSource);
  const { source, options } = recordSource(files, given);
  const texts = formatOfPath(paths[0])?.severalFiles ? await Promise.all(files.map((file) => sourceText(file))) : [];
  if (texts.some((text) => given.findLibraries || /`include|\$readmem|\btextio\b/i.test(text ?? '')))
    await readWithProgress(files, options);
  return source;
}

/** The link names the files that were given, and those that the text alone does not lead to. */
async function link(
  { links }: Project,
  id: Id,
  files: readonly string[],
  source: CircuitSource,
  { care, include = [] }: AddFlags,
): Promise<void> {
  const absolute = (paths: readonly string[]): string[] => paths.map((path) => resolve(path));
  const given = { files: absolute(files), care: care && resolve(care), folders: absolute([...include, '.']) };
  const former = { source: { files: [], settings: source.settings } };
  const found = new Set((await findDesign(given, former)).files.map(({ name }) => name));
  const others = source.files.map(({ name }) => name).filter((name) => !found.has(basename(name)));
  const whole: Link = { ...given, files: absolute([...files, ...others]) };
  links.set(id, whole, (await findDesign(whole, former)).lastRead);
}

function designsAmong(paths: readonly string[]): string[][] {
  const together = paths.filter((path) => formatOfPath(path)?.severalFiles);
  const apart = paths.filter((path) => !together.includes(path)).map((path) => [path]);
  return together.length > 0 ? [together, ...apart] : apart;
}

async function addCircuit(project: Project, source: CircuitSource, name?: string): Promise<CircuitSummary> {
  const { circuits } = project.file;
  const known = circuits.find(source);
  const key = await findOrAddCircuit(project, source, name);
  if (known) warn(located('the project has this circuit already', { file: source.files[0].name }));
  else for (const remark of circuits.description(key)?.warnings ?? []) warn(located(remark.message, remark));
  return circuits.get(key.circuitId, key.revision);
}
