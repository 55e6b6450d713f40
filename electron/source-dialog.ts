import { type BrowserWindow, dialog } from 'electron';

/** Asks for what a circuit is to follow. Only macOS can offer folders and files in one dialog. */
export async function askForSources(window: BrowserWindow, kind: 'folder' | 'files'): Promise<string[]> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    title: kind === 'folder' ? 'Choose a Folder' : 'Choose a File List or Source Files',
    properties: kind === 'folder' ? ['openDirectory'] : ['openFile', 'multiSelections'],
  });
  return filePaths;
}
