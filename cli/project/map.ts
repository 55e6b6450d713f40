import { availableParallelism } from 'node:os';
import { FABRICS } from '../../engine/targets/fabrics.ts';
import { parseFabric } from '../../engine/formats/fabric/parse-fabric.ts';
import type { MapOptions } from '../../engine/flow/options.ts';
import { latestRevision } from '../../workbench/actions/circuits.ts';
import { reloadCircuit } from '../../workbench/actions/links.ts';
import { runDetail, startMappings } from '../../workbench/actions/runs.ts';
import type { RunProgress } from '../../workbench/api.ts';
import { optionsRecordOf } from '../../workbench/map-options.ts';
import type { Project } from '../../workbench/project.ts';
import { interruptible } from '../interrupts.ts';
import { type MapFlags, mapOptionsOf } from '../map-options.ts';
import { print, printJson, warn } from '../output.ts';
import { progressBar } from '../progress.ts';
import { reportTrouble, runLine } from './report.ts';
import { pick, withProject } from './with-project.ts';

export async function map(
  path: string,
  wanted: string | undefined,
  flags: MapFlags & { name?: string; reload?: boolean; jobs?: number; json?: boolean },
): Promise<void> {
  let bar: Awaited<ReturnType<typeof progressBar>>;
  const onProgress = ({ fraction, stage, curve }: RunProgress): void => {
    const best = curve.at(-1);
    bar?.update(fraction, best ? `${stage}: ${best.cells} cells, depth ${best.depth}` : stage);
  };
  await withProject(path, { jobs: 1, onProgress }, async (project) => {
    const circuit = pick('circuit', project.file.circuits.list(), wanted, path);
    const given = await optionsIn(project, flags);
    if (flags.reload) await reloadCircuit(project, circuit.id);
    const { changed = [], edited = [] } = project.links.linkOf(circuit.id)
      ? (await project.links.look(circuit.id)).state
      : {};
    if (edited.length > 0) warn(`edited in the workbench, and mapped as it is there: ${edited.join(', ')}`);
    if (changed.length > 0)
      warn(`changed on disk since the latest revision: ${changed.join(', ')} (--reload reads that)`);
    const { name, jobs = availableParallelism() } = flags;
    const ids = startMappings(project, latestRevision(project, circuit.id), [optionsRecordOf(given)], { name, jobs });
    await interruptible(async (signal) => {
      signal.addEventListener('abort', () => project.queue.stop(ids));
      bar = await progressBar();
      await project.queue.drained();
    });
    bar?.stop();
    const run = runDetail(project, ids[0]);
    reportTrouble(run);
    if (flags.json) printJson(run);
    else print(runLine(run));
  });
}

/** `--fabric` may also name one that was added to the project. */
async function optionsIn({ file }: Project, flags: MapFlags): Promise<MapOptions> {
  const description = file.fabricDescription(flags.fabric);
  if (description === undefined) return mapOptionsOf(flags);
  return { ...(await mapOptionsOf({ ...flags, fabric: FABRICS[0].name })), fabric: await parseFabric(description) };
}
