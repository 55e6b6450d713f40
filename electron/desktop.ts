import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { app, type BrowserWindow, ipcMain, type IpcMainInvokeEvent, Menu, nativeTheme } from 'electron';
import { InputError } from '../engine/support/errors.ts';
import type { EventMessage, MenuCommand, Reply } from '../workbench/api.ts';
import { defaultProjectsFolder, type Session } from '../workbench/session.ts';
import { Workbench } from '../workbench/workbench.ts';
import { CHANNELS } from './channels.ts';
import { isFromPage, PAGE_URL } from './confinement.ts';
import { confirmsLeaving, projectDialogs } from './dialogs.ts';
import { applicationMenu } from './menu.ts';
import { askForSources } from './source-dialog.ts';
import { utilityProcesses } from './utility-processes.ts';
import { createWindow } from './window.ts';

/** The workbench wired to one window, its menu and its IPC. */
export class Desktop {
  private readonly window: BrowserWindow;
  private readonly workbench: Workbench;
  /** What the menu was last built from. */
  private menuState = '';

  constructor(outFolder: string, session: Session, project: string | undefined) {
    nativeTheme.themeSource = session.state.theme;
    const window = (this.window = createWindow(outFolder, session));
    const workbench = (this.workbench = new Workbench({
      kind: 'desktop',
      spawnWorker: utilityProcesses(join(outFolder, 'main/worker.js')),
      workers: Number(app.commandLine.getSwitchValue('jobs')) || availableParallelism(),
      session,
      projectsFolder: app.commandLine.getSwitchValue('folder') || defaultProjectsFolder(),
      examplesFolder: join(outFolder, '../examples'),
      send: (message) => this.send(message),
      dialogs: projectDialogs(window),
      askForSources: (kind) => askForSources(window, kind),
    }));
    this.answer(CHANNELS.call, (name, args) => workbench.call(name, args));
    this.answer(CHANNELS.openDropped, (path) =>
      workbench.reply(() => {
        if (typeof path !== 'string' || path === '') throw new InputError('that is not a file on this machine');
        return workbench.openProject(path);
      }),
    );
    window.on('close', (event) => {
      if (!confirmsLeaving(window, workbench.unfinishedRuns)) event.preventDefault();
    });
    // The window is gone by now, and the program stays until the searches under way have stored their best results.
    app.once('will-quit', (event) => {
      event.preventDefault();
      app.releaseSingleInstanceLock();
      void workbench.close().finally(() => app.exit());
    });
    workbench.resume(project);
    this.refreshMenu();
    void window.loadURL(PAGE_URL);
  }

  /** Comes to the front, with a project that the system or the menu asks for. */
  async show(project: string | undefined): Promise<void> {
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
    const { workbench } = this;
    if (project === undefined || (workbench.isOpen && workbench.project.file.path === project)) return;
    if (!confirmsLeaving(this.window, workbench.unfinishedRuns)) return;
    const reply = await workbench.reply(() => workbench.openProject(project));
    if ('problem' in reply) this.send({ event: 'problem', data: reply.problem });
  }

  private answer(channel: string, handle: (...args: unknown[]) => Promise<Reply>): void {
    ipcMain.handle(channel, (event: IpcMainInvokeEvent, ...args): Reply | Promise<Reply> => {
      if (!this.window.isDestroyed() && isFromPage(event, this.window)) return handle(...args);
      return { problem: { kind: 'fault', message: 'only the workbench page may call' } };
    });
  }

  private send(message: EventMessage): void {
    if (this.window.isDestroyed()) return;
    this.window.webContents.send(CHANNELS.event, message);
    if (message.event === 'theme') nativeTheme.themeSource = message.data;
    if (message.event === 'theme' || message.event === 'project') this.refreshMenu();
  }

  private async command(data: MenuCommand): Promise<void> {
    // The page may open a file chooser only after a user's gesture, and this passes the click on the menu on as one.
    await this.window.webContents.executeJavaScript('undefined', true);
    this.send({ event: 'command', data });
  }

  private refreshMenu(): void {
    const { workbench } = this;
    const { recent, theme } = workbench.host.session.state;
    const state = { hasProject: workbench.isOpen, recent: recent.map(({ path }) => path), theme };
    // Building it again would close a menu that is open.
    if (JSON.stringify(state) === this.menuState) return;
    this.menuState = JSON.stringify(state);
    const menu = applicationMenu(state, {
      command: (command) => this.command(command),
      openRecent: (path) => this.show(path),
      setTheme: (theme) => workbench.call('setTheme', { theme }),
    });
    Menu.setApplicationMenu(menu);
  }
}
