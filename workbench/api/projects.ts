import type { FabricInfo } from './catalogue.ts';
import type { CircuitSummary } from './circuits.ts';
import type { Id, Problem } from './common.ts';
import type { BuildProgress, BuildSummary } from './builds.ts';
import type { ExampleSetSummary } from './learning.ts';
import type { RunSummary } from './runs.ts';

export type Theme = 'system' | 'light' | 'dark';

export interface Item {
  kind: 'circuit' | 'exampleSet' | 'run';
  id: Id;
}

/** A project file that the host is willing to open. */
export interface ProjectEntry {
  key: string;
  name: string;
  /** Where the file is, to be shown. */
  location: string;
}

/** A change to a project, with a sentence that says what was done. */
interface Step {
  id: number;
  title: string;
}

/** Each list is oldest first. */
export interface ProjectState extends ProjectEntry {
  circuits: CircuitSummary[];
  exampleSets: ExampleSetSummary[];
  runs: RunSummary[];
  fabrics: FabricInfo[];
  builds: BuildSummary[];
  /** The builds that this program has under way. */
  building: BuildProgress[];
  /** The changes that `undo` and `redo` would take. */
  undo?: Step;
  redo?: Step;
  /** What the page last gave to `saveView` for this project. */
  view?: string;
}

export interface Startup {
  host: 'desktop' | 'browser';
  version: string;
  /** How many runs go at once. */
  workers: number;
  theme: Theme;
  /** The project named on the command line, else the last session's. */
  project: ProjectState | null;
  /** Why that project could not be opened. */
  problem?: Problem;
}
