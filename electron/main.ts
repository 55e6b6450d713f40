import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app } from 'electron';
import { PROJECT_EXTENSION } from '../workbench/names.ts';
import { Session, settingsFolder } from '../workbench/session.ts';
import { VERSION } from '../workbench/version.ts';
import { confineSession, prepareConfinement } from './confinement.ts';
import { Desktop } from './desktop.ts';

const OUT_FOLDER = join(fileURLToPath(import.meta.url), '../..');

/** `caremap open` passes a switch, and a file manager the bare path. */
function projectToOpen(): string | undefined {
  const bare = process.argv.find((word) => !word.startsWith('-') && word.endsWith(PROJECT_EXTENSION));
  const path = app.commandLine.getSwitchValue('project') || bare;
  return path && resolve(path);
}

function start(): void {
  let project = projectToOpen();
  let desktop: Desktop | undefined;
  app.setName('Caremap');
  app.setPath('userData', resolve(settingsFolder(), 'electron'));
  // A second start hands its project to the first.
  if (!app.requestSingleInstanceLock({ project })) return app.quit();
  app.on('second-instance', (_event, _words, _folder, data) => desktop?.show((data as { project?: string }).project));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    project = path;
    void desktop?.show(path);
  });
  app.on('window-all-closed', () => app.quit());
  app.setAboutPanelOptions({ applicationName: 'Caremap', applicationVersion: VERSION });
  prepareConfinement();
  void app.whenReady().then(() => {
    confineSession(join(OUT_FOLDER, 'renderer'));
    desktop = new Desktop(OUT_FOLDER, new Session(settingsFolder()), project);
  });
}

start();
