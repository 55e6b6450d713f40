import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '../workbench/api.ts';
import { CHANNELS } from './channels.ts';

const bridge: Bridge<File> = {
  call: (name, args) => ipcRenderer.invoke(CHANNELS.call, name, args),
  listen: (listener) => void ipcRenderer.on(CHANNELS.event, (_, message) => listener(message)),
  // Only a file that the user dropped or picked has a path: a page cannot make one up.
  openDroppedProject: (file) => ipcRenderer.invoke(CHANNELS.openDropped, webUtils.getPathForFile(file)),
};

contextBridge.exposeInMainWorld('caremap', bridge);
