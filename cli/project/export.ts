import { exportRun, runDetail } from '../../workbench/actions/runs.ts';
import { EXIT } from '../exit.ts';
import { noteInput } from '../file-roles.ts';
import { outputFormat, saveFile } from '../files.ts';
import { printJson, say, warn } from '../output.ts';
import { runLine } from './report.ts';
import { pick, raiseExitStatus, withProject } from './with-project.ts';

interface ExportFlags {
  output: string;
  format?: string;
  json?: boolean;
}

export async function exportNetlist(path: string, wanted: string, flags: ExportFlags): Promise<void> {
  noteInput(path);
  const format = outputFormat(flags.output, flags.format);
  await withProject(path, {}, async (project) => {
    const run = runDetail(project, pick('run', project.file.runs.list(), wanted, path).id);
    const { bytes, warnings } = await exportRun(project, run.id, format);
    await saveFile(flags.output, bytes);
    warnings.forEach(warn);
    if (run.figures?.proof === 'unproved') raiseExitStatus(EXIT.limit);
    if (flags.json) printJson({ output: flags.output, format, run });
    else say(`wrote ${flags.output} from ${runLine(run)}`);
  });
}
