import { join } from 'node:path';
import { BrowserWindow, dialog, nativeTheme, type Rectangle, screen } from 'electron';
import type { Session } from '../workbench/session.ts';

const FIRST_SIZE = { width: 1360, height: 860 };
/** Shown until the page paints, so that a dark desktop gets no white flash. */
const BACKGROUND = { light: '#ffffff', dark: '#14161a' };
const SETTLE_MS = 400;

export function createWindow(outFolder: string, session: Session): BrowserWindow {
  const { maximized, ...bounds } = session.state.window ?? { ...FIRST_SIZE, maximized: false };
  const window = new BrowserWindow({
    ...('x' in bounds && isOnScreen(bounds) ? bounds : { width: bounds.width, height: bounds.height }),
    minWidth: 900,
    minHeight: 560,
    title: 'Caremap',
    icon: join(outFolder, '../electron/icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? BACKGROUND.dark : BACKGROUND.light,
    webPreferences: {
      preload: join(outFolder, 'preload/preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  rememberBounds(window, session);
  // The project lives in the main process, so a page that crashed loses nothing by loading again.
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'oom' || reason === 'crashed') void offerReload(window);
  });
  // The page objects to closing while a dialog holds unsaved work, and Electron leaves the asking to us.
  window.webContents.on('will-prevent-unload', (event) => {
    const question = {
      message: 'Discard your changes?',
      buttons: ['Discard', 'Keep Editing'],
      defaultId: 1,
      cancelId: 1,
    };
    if (dialog.showMessageBoxSync(window, { type: 'question', ...question }) === 0) event.preventDefault();
  });
  return window;
}

/** The display that held the window may have been unplugged. */
function isOnScreen({ x, y, width, height }: Rectangle): boolean {
  return screen
    .getAllDisplays()
    .some(
      ({ workArea: area }) =>
        x < area.x + area.width && x + width > area.x && y < area.y + area.height && y + height > area.y,
    );
}

function rememberBounds(window: BrowserWindow, session: Session): void {
  let settling: NodeJS.Timeout | undefined;
  const save = (): void => {
    clearTimeout(settling);
    if (!window.isDestroyed())
      session.update({ window: { ...window.getNormalBounds(), maximized: window.isMaximized() } });
  };
  const saveSoon = (): void => {
    clearTimeout(settling);
    settling = setTimeout(save, SETTLE_MS);
  };
  window.on('resize', saveSoon).on('move', saveSoon).on('close', save);
}

async function offerReload(window: BrowserWindow): Promise<void> {
  const detail = 'The project and its runs are safe.';
  await dialog.showMessageBox(window, { type: 'error', message: 'The view crashed.', detail, buttons: ['Reload'] });
  window.reload();
}
