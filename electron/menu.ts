import { Menu, type MenuItemConstructorOptions as Entry } from 'electron';
import type { MenuCommand, Theme } from '../workbench/api.ts';
import { entryOf } from '../workbench/project-paths.ts';

interface MenuState {
  hasProject: boolean;
  recent: string[];
  theme: Theme;
}

interface MenuActions {
  command: (command: MenuCommand) => void;
  openRecent: (path: string) => void;
  setTheme: (theme: Theme) => void;
}

const SEPARATOR: Entry = { type: 'separator' };
const THEMES = { system: 'System', light: 'Light', dark: 'Dark' } as const;
const VIEWS = {
  circuit: 'Circuit',
  map: 'Map',
  netlist: 'Netlist',
  compare: 'Compare',
  bdd: 'BDD',
  dsd: 'DSD',
  learn: 'Learn',
  area: 'Area',
  timing: 'Timing',
};

export function applicationMenu({ hasProject, recent, theme }: MenuState, actions: MenuActions): Menu {
  const isMac = process.platform === 'darwin';
  const always = (id: MenuCommand, label: string, key?: string): Entry => ({
    id,
    label,
    accelerator: key && `CmdOrCtrl+${key}`,
    click: () => actions.command(id),
  });
  const inProject = (id: MenuCommand, label: string, key?: string): Entry => ({
    ...always(id, label, key),
    enabled: hasProject,
  });
  const recentEntries = recent.map((path) => ({
    // A single ampersand marks a mnemonic.
    label: entryOf(path).name.replaceAll('&', '&&'),
    toolTip: path,
    click: () => actions.openRecent(path),
  }));
  const file: Entry[] = [
    always('new-project', 'New Project…', 'N'),
    always('open-project', 'Open Project…', 'O'),
    { label: 'Open Recent', enabled: recent.length > 0, submenu: recentEntries },
    inProject('close-project', 'Close Project'),
    SEPARATOR,
    always('import-circuit', 'Import Circuit…', 'I'),
    always('link-circuit', 'Link Folder or Files…'),
    always('new-table', 'New Truth Table', 'T'),
    inProject('import-netlist', 'Import Netlist…'),
    always('import-examples', 'Import Examples…'),
    inProject('import-fabric', 'Import Fabric…'),
    SEPARATOR,
    inProject('export', 'Export…', 'E'),
    inProject('export-table', 'Export Table of Runs…'),
    SEPARATOR,
    { role: isMac ? 'close' : 'quit' },
  ];
  const edit: Entry[] = [
    ...(['undo', 'redo'] as const).map((role) => ({ role })),
    SEPARATOR,
    inProject('undo', 'Undo Change to Project'),
    inProject('redo', 'Redo Change to Project'),
    SEPARATOR,
    ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
    SEPARATOR,
    inProject('find', 'Find…', 'F'),
  ];
  const run = [
    inProject('map', 'Map', 'Enter'),
    inProject('sweep', 'Sweep…', 'Shift+Enter'),
    inProject('reload', 'Reload and Map', 'R'),
    inProject('stop', 'Stop', '.'),
  ];
  const themes = (Object.keys(THEMES) as Theme[]).map((name): Entry => ({
    id: `theme-${name}`,
    label: THEMES[name],
    type: 'radio',
    checked: name === theme,
    click: () => actions.setTheme(name),
  }));
  const view: Entry[] = [
    ...(Object.keys(VIEWS) as (keyof typeof VIEWS)[]).map((name, at) =>
      inProject(`view-${name}`, VIEWS[name], `${at + 1}`),
    ),
    inProject('view-changes', 'Changes', 'D'),
    inProject('view-waves', 'Waveforms', 'G'),
    inProject('view-build', 'Build', 'B'),
    inProject('view-chip', 'Chip', 'Shift+B'),
    SEPARATOR,
    { label: 'Theme', submenu: themes },
    ...(['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'] as const).map((role) => ({ role })),
  ];
  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&Run', submenu: run },
    { label: '&View', submenu: view },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    { label: '&Help', role: 'help', submenu: [always('shortcuts', 'Keyboard Shortcuts', '/'), { role: 'about' }] },
  ]);
}
