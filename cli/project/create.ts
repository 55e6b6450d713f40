import { createProjectFile } from '../../workbench/project.ts';
import { print, printJson } from '../output.ts';

export function create(path: string, { json }: { json?: boolean }): void {
  createProjectFile(path).close();
  if (json) printJson({ project: path });
  else print(`created ${path}`);
}
