import { DEFAULT_OPTIONS } from '../../engine/flow/options.ts';
import { latestRevision } from '../../workbench/actions/circuits.ts';
import { runDetail, startMappings } from '../../workbench/actions/runs.ts';
import type { RunProgress } from '../../workbench/api.ts';
import { optionsRecordOf } from '../../workbench/map-options.ts';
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
    const fabricDescription = project.file.fabricDescription(flags.fabric);
    const options = optionsRecordOf(
      await mapOptionsOf(fabricDescription ? { ...flags, fabric: DEFAULT_OPTIONS.fabric } : flags),
    );
    const ownFabric = fabricDescription ? { fabric: flags.fabric, fabricDescription } : {};
    const ids = startMappings(project, latestRevision(project, circuit.id), [{ ...options, ...ownFabric }], flags);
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
