import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stemOf } from '../../engine/formats/source.ts';
import { InputError } from '../../engine/support/errors.ts';
import { reportOf } from '../../workbench/actions/reports.ts';
import { importRunFile, runDetail } from '../../workbench/actions/runs.ts';
import type { Id } from '../../workbench/api.ts';
import { PROJECT_EXTENSION, RUN_FILE_EXTENSION } from '../../workbench/names.ts';
import { createProjectFile, type Project } from '../../workbench/project.ts';
import { checkWritable, loadSource, saveFile } from '../files.ts';
import { say } from '../output.ts';
import { reportTrouble } from './report.ts';
import { pick, withProject } from './with-project.ts';

export async function writeReport(file: string, rest: string[], { output }: { output: string }): Promise<void> {
  const isRunFile = file.endsWith(RUN_FILE_EXTENSION);
  if (rest.length > (isRunFile ? 1 : 2)) throw new InputError('a report is of one run, or of two');
  checkWritable(output);
  const write = async (project: Project, ids: Id[]): Promise<void> => {
    await saveFile(output, Buffer.from(await reportOf(project, ids[ids.length - 1], ids.at(-2))));
    if (output !== '-') say(`wrote ${output}`);
  };
  if (isRunFile) return withRunFiles([file, ...rest], write);
  await withProject(file, {}, (project) => {
    const wanted = rest.length > 0 ? rest : [undefined];
    return write(
      project,
      wanted.map((run) => pick('run', project.file.runs.list(), run, file).id),
    );
  });
}

/** Run files are added to a passing project, which proves them again, so that a report repeats none of their claims. */
async function withRunFiles(paths: string[], work: (project: Project, ids: Id[]) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'caremap-report-'));
  try {
    const path = join(folder, `report${PROJECT_EXTENSION}`);
    createProjectFile(path).close();
    await withProject(path, {}, async (project) => {
      const ids: Id[] = [];
      for (const runFile of paths) {
        ids.push(
          await importRunFile(project, loadSource(runFile), stemOf(runFile.slice(0, -RUN_FILE_EXTENSION.length))),
        );
      }
      await project.queue.drained();
      for (const id of ids) reportTrouble(runDetail(project, id));
      await work(project, ids);
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
