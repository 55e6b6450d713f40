import { app, type BrowserWindow, type IpcMainInvokeEvent, protocol, session } from 'electron';
import { pageFile } from '../workbench/page-policy.ts';

const SCHEME = 'caremap';
export const PAGE_URL = `${SCHEME}://workbench/`;
const LOCAL_SCHEMES = [`${SCHEME}:`, 'blob:', 'data:', 'devtools:'];

/** To be called before the app is ready. */
export function prepareConfinement(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** Serves the page from a scheme of its own, which unlike `file:` reaches no other file, and shuts off the network. */
export function confineSession(pageFolder: string): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(PAGE_URL) && (await pageFile(pageFolder, new URL(url).pathname));
    return file
      ? new Response(new Uint8Array(file.body), { headers: file.headers })
      : new Response(null, { status: 404 });
  });
  const { defaultSession } = session;
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  defaultSession.setPermissionRequestHandler((_, permission, answer) => answer(isAllowed(permission)));
  defaultSession.setPermissionCheckHandler((_, permission) => isAllowed(permission));
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) => {
    answer({ cancel: !LOCAL_SCHEMES.some((scheme) => url.startsWith(scheme)) });
  });
  // It would download dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
}

/** Whether a message comes from our own page, in the main frame of our own window. */
export function isFromPage({ senderFrame }: IpcMainInvokeEvent, window: BrowserWindow): boolean {
  return senderFrame === window.webContents.mainFrame && senderFrame.url.startsWith(PAGE_URL);
}
