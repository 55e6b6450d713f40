import { FABRICS } from '../../engine/fabric/fabrics.ts';
import { parseFabric } from '../../engine/fabric/parse-fabric.ts';
import type { MapOptions } from '../../engine/flow/options.ts';
import { latestRevision } from '../../workbench/actions/circuits.ts';
import { runDetail, startMappings } from '../../workbench/actions/runs.ts';
import type { RunProgress } from '../../workbench/api.ts';
import { optionsRecordOf } from '../../workbench/map-options.ts';
import type { Project } from '../../workbench/project.ts';
import { type MapFlags, mapOptionsOf } from '../map-options.ts';
import { print, printJson } from '../output.ts';
import { progressBar } from '../progress.ts';
import { reportTrouble, runLine } from './report.ts';
import { pick, withProject } from './with-project.ts';

/** One Ctrl-C can arrive twice: from the terminal, and passed on by the launcher. */
const ECHO_MS = 500;

export async function map(
  path: string,
  wanted: string | undefined,
  flags: MapFlags & { name?: string; json?: boolean },
): Promise<void> {
  let bar: Awaited<ReturnType<typeof progressBar>>;
  const onProgress = ({ fraction, stage, curve }: RunProgress): void => {
    const best = curve.at(-1);
    bar?.update(fraction, best ? `${stage}: ${best.cells} cells, depth ${best.depth}` : stage);
  };
  await withProject(path, { jobs: 1, onProgress }, async (project) => {
    const circuit = pick('circuit', project.file.circuits.list(), wanted, path);
    const given = await optionsIn(project, flags);
    const ids = startMappings(project, latestRevision(project, circuit.id), [optionsRecordOf(given)], flags);
    const interrupt = (): void => {
      project.queue.stop(ids);
      setTimeout(() => process.off('SIGINT', interrupt), ECHO_MS).unref();
    };
    process.on('SIGINT', interrupt);
    bar = await progressBar();
    await project.queue.drained();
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
