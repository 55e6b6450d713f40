import { type BrowserWindow, dialog } from 'electron';

/** Asks for the files that a circuit is to follow. */
export async function askForSourceFiles(window: BrowserWindow): Promise<string[] | undefined> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    title: 'Link Source Files',
    properties: ['openFile', 'multiSelections'],
  });
  return filePaths.length > 0 ? filePaths : undefined;
}
