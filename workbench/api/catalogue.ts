import type { MapSettings } from './runs.ts';

export interface Choice {
  name: string;
  summary: string;
}

export interface FabricInfo extends Choice {
  /** The kind of cell that is counted. */
  cell: 'lut' | 'mux' | 'and';
  lutSize: number;
}

export interface DeviceInfo extends Choice {
  /** The name of its fabric. */
  family: string;
  logicCells: number;
  blockRams: number;
  sprams: number;
  dspBlocks: number;
  speedGrades: number[];
  /** The extension of its files of pin constraints. */
  constraints: string;
  /** Whether its placer can do without them. */
  picksPins: boolean;
}

interface FormatInfo extends Choice {
  /** With their dots. The first is the one written. */
  extensions: string[];
  reads: boolean;
  writesNetlist: boolean;
  writesCircuit: boolean;
}

export interface ExampleInfo {
  key: string;
  title: string;
  summary: string;
  kind: 'circuit' | 'exampleSet';
}

/** The engine's tables, from which every form and list is made. */
export interface Catalogue {
  /** `auto` first, as in `learners`. */
  methods: Choice[];
  /** The built-in ones. `ProjectState.fabrics` has the user's. */
  fabrics: FabricInfo[];
  devices: DeviceInfo[];
  /** The fabrics that use DSP blocks by default where no device is chosen. */
  dspFabrics: string[];
  objectives: Choice[];
  efforts: Choice[];
  formats: FormatInfo[];
  /** The words of a script, each with the names of its parameters. */
  passes: (Choice & { parameters: string[] })[];
  learners: Choice[];
  heuristics: Choice[];
  defaults: MapSettings;
  examples: ExampleInfo[];
  /** The largest truth table that can be edited. */
  tableLimits: { inputs: number; outputs: number };
}
