import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { app, type BrowserWindow, dialog } from 'electron';
import { InputError } from '../engine/support/errors.ts';
import type { Host } from '../workbench/host.ts';
import { PROJECT_EXTENSION } from '../workbench/names.ts';
import { defaultProjectsFolder, Session, settingsFolder } from '../workbench/session.ts';

const filters = [{ name: 'Caremap projects', extensions: [PROJECT_EXTENSION.slice(1)] }];

/** Where the latest project is, or else where new ones go. Left to itself, a dialog opens in Downloads. */
function startingFolder(): string {
  const recent = new Session(settingsFolder()).state.recent.map(({ path }) => dirname(path));
  const projects = resolve(app.commandLine.getSwitchValue('folder') || defaultProjectsFolder());
  return [...recent, projects, dirname(projects)].find((folder) => existsSync(folder)) ?? app.getPath('home');
}

export function projectDialogs(window: BrowserWindow): NonNullable<Host['dialogs']> {
  return {
    async newProject() {
      const defaultPath = join(startingFolder(), `Untitled${PROJECT_EXTENSION}`);
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        title: 'New Project',
        defaultPath,
        filters,
      });
      if (canceled || !filePath) return undefined;
      const path = filePath.endsWith(PROJECT_EXTENSION) ? filePath : `${filePath}${PROJECT_EXTENSION}`;
      if (existsSync(path))
        throw new InputError('a new project never replaces a file: choose another name', { file: path });
      return path;
    },
    async openProject() {
      const { filePaths } = await dialog.showOpenDialog(window, {
        title: 'Open Project',
        defaultPath: startingFolder(),
        filters,
        properties: ['openFile'],
      });
      return filePaths[0];
    },
  };
}

/** Asks only if runs would be interrupted. */
export function confirmsLeaving(window: BrowserWindow, unfinishedRuns: number): boolean {
  if (unfinishedRuns === 0) return true;
  const answer = dialog.showMessageBoxSync(window, {
    type: 'question',
    message: unfinishedRuns === 1 ? 'A run has not finished.' : `${unfinishedRuns} runs have not finished.`,
    detail: 'A search under way keeps its best netlist so far. Runs that have not started are interrupted.',
    buttons: ['Leave', 'Keep Running'],
    defaultId: 1,
    cancelId: 1,
  });
  return answer === 0;
}
