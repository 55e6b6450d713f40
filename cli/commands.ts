/// <reference types="vite/client" />
import type { Command } from 'commander';

interface CommandEntry {
  name: string;
  summary: string;
  /** Only the command that runs is loaded. */
  load: () => Promise<{ define: (command: Command) => void }>;
}

const files = import.meta.glob<{ define: (command: Command) => void }>('./commands/*.ts');
const row = (name: string, summary: string): CommandEntry => ({ name, summary, load: files[`./commands/${name}.ts`] });

export const COMMANDS: readonly CommandEntry[] = [
  row('map', 'Map a circuit to a fabric, prove the result and write it'),
  row('verify', 'Prove a netlist right wherever its specification cares'),
  row('info', "Show a circuit's ports, latches, size and don't cares"),
  row('convert', "Change a circuit's format"),
  row('minimize', "Compare each output's BDD size under every heuristic"),
  row('dsd', "Show each output's maximal disjoint-support decomposition"),
  row('learn', 'Learn a circuit from examples'),
  row('project', 'Create, list, add to and export from a project file'),
  row('open', 'Start the desktop workbench'),
  row('serve', 'Serve the workbench to a browser on this machine'),
];
