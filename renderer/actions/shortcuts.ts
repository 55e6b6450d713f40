import { desktop } from '../api/client.ts';
import type { MenuCommand } from '../api/types.ts';
import { runCommand } from './commands.ts';

interface Shortcut {
  command: MenuCommand;
  title: string;
  key: string;
  shift?: boolean;
  /** A browser keeps the key for itself, so there it goes with Alt. */
  reserved?: boolean;
}

export const SHORTCUTS: Shortcut[] = [
  { command: 'new-project', title: 'New project', key: 'N', reserved: true },
  { command: 'open-project', title: 'Open project', key: 'O' },
  { command: 'import-circuit', title: 'Import circuit', key: 'I' },
  { command: 'new-table', title: 'New truth table', key: 'T', reserved: true },
  { command: 'map', title: 'Map or learn', key: 'Enter' },
  { command: 'sweep', title: 'Sweep', key: 'Enter', shift: true },
  { command: 'reload', title: 'Reload linked files and map', key: 'R', reserved: true },
  { command: 'stop', title: 'Stop', key: '.' },
  { command: 'export', title: 'Export', key: 'E' },
  { command: 'find', title: 'Find', key: 'F' },
  { command: 'undo', title: 'Undo', key: 'Z' },
  { command: 'redo', title: 'Redo', key: 'Z', shift: true },
  { command: 'view-circuit', title: 'Circuit', key: '1' },
  { command: 'view-map', title: 'Map', key: '2' },
  { command: 'view-netlist', title: 'Netlist', key: '3' },
  { command: 'view-compare', title: 'Compare', key: '4' },
  { command: 'view-bdd', title: 'BDD', key: '5' },
  { command: 'view-dsd', title: 'DSD', key: '6' },
  { command: 'view-learn', title: 'Learn', key: '7' },
  { command: 'view-area', title: 'Area', key: '8' },
  { command: 'view-timing', title: 'Timing', key: '9' },
  { command: 'view-changes', title: 'Changes', key: 'D' },
  { command: 'view-waves', title: 'Waveforms', key: 'G' },
  { command: 'view-build', title: 'Build', key: 'B' },
  { command: 'view-chip', title: 'Chip', key: 'B', shift: true },
  { command: 'shortcuts', title: 'These shortcuts', key: '/' },
];

function usesAlt({ reserved = false }: Shortcut): boolean {
  return reserved && !desktop;
}

export function keysOf(command: MenuCommand): string | undefined {
  const shortcut = SHORTCUTS.find((candidate) => candidate.command === command);
  if (!shortcut) return undefined;
  const modifier = usesAlt(shortcut) ? 'Alt' : navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';
  return `${modifier}+${shortcut.shift ? 'Shift+' : ''}${shortcut.key}`;
}

function matches(shortcut: Shortcut, { key, code, altKey, ctrlKey, metaKey, shiftKey }: KeyboardEvent): boolean {
  if (usesAlt(shortcut)) return altKey && !ctrlKey && code === `Key${shortcut.key}`;
  // Some keyboards need Shift for digits and punctuation.
  const shiftAgrees = !/[A-Z]/.test(shortcut.key) || shiftKey === (shortcut.shift ?? false);
  return (ctrlKey || metaKey) && !altKey && shiftAgrees && key.toUpperCase() === shortcut.key.toUpperCase();
}

/** On the desktop the native menu has every shortcut but undo and redo, which a text field may want. */
export function handleShortcut(event: KeyboardEvent): void {
  const command = SHORTCUTS.find((shortcut) => matches(shortcut, event))?.command;
  const typing =
    event.target instanceof Element &&
    event.target.matches('textarea, input:not([type=radio], [type=checkbox]), dialog *');
  if (!command || (command === 'undo' || command === 'redo' ? typing : desktop)) return;
  event.preventDefault();
  // A key that is held down would start run after run.
  if (!event.repeat) runCommand(command);
}
