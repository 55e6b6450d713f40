import type { Command } from 'commander';

interface CommandEntry {
  name: string;
  summary: string;
  /** Only the command that runs is loaded. */
  load: () => Promise<{ define: (command: Command) => void }>;
}

export const COMMANDS: readonly CommandEntry[] = [
  {
    name: 'map',
    summary: 'Map a circuit to a fabric, prove the result and write it',
    load: () => import('./commands/map.ts'),
  },
  {
    name: 'build',
    summary: 'Map a design, then place, route and pack it into a bitstream',
    load: () => import('./commands/build.ts'),
  },
  {
    name: 'timing',
    summary: "Estimate each clock's frequency, and show the worst paths",
    load: () => import('./commands/timing.ts'),
  },
  { name: 'passes', summary: 'List the passes that a script can run', load: () => import('./commands/passes.ts') },
  {
    name: 'verify',
    summary: 'Prove a netlist right wherever its specification cares',
    load: () => import('./commands/verify.ts'),
  },
  {
    name: 'info',
    summary: "Show a circuit's ports, latches, size and don't cares",
    load: () => import('./commands/info.ts'),
  },
  { name: 'convert', summary: "Change a circuit's format", load: () => import('./commands/convert.ts') },
  {
    name: 'minimize',
    summary: "Compare each output's BDD size under every heuristic",
    load: () => import('./commands/minimize.ts'),
  },
  {
    name: 'dsd',
    summary: "Show each output's maximal disjoint-support decomposition",
    load: () => import('./commands/dsd.ts'),
  },
  { name: 'learn', summary: 'Learn a circuit from examples', load: () => import('./commands/learn.ts') },
  {
    name: 'project',
    summary: 'Create, list, add to and export from a project file',
    load: () => import('./commands/project.ts'),
  },
  {
    name: 'report',
    summary: 'Write an HTML page on a run, or on how two differ',
    load: () => import('./commands/report.ts'),
  },
  { name: 'open', summary: 'Start the desktop workbench', load: () => import('./commands/open.ts') },
  {
    name: 'serve',
    summary: 'Serve the workbench to a browser on this machine',
    load: () => import('./commands/serve.ts'),
  },
];
