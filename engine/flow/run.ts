import type { Change } from '../network/changes.ts';
import type { Netlist, Size } from '../network/netlist.ts';
import type { NamedNetlist } from '../formats/format.ts';
import type { Ports } from '../network/ports.ts';
import type { MappingRecord } from '../reuse/record.ts';
import type { MapOptions } from './options.ts';

/** `unproved`: the proof's budget ran out, and simulation found no difference. A wrong netlist never becomes a run. */
export type ProofStatus = 'proved' | 'unproved' | 'skipped';

/** A step on the way to a netlist, with the size after it. */
export interface Stage extends Size {
  name: string;
  /** What `cells` counts at this step. */
  unit: 'and' | 'lut' | 'mux';
}

/** What one pass did in all its runs, on every netlist that it was tried on. */
export interface PassStatistics {
  pass: string;
  runs: number;
  work: number;
  seconds: number;
  /** The cells that it was given, less those that it gave back. */
  saved: number;
  /** What else it counts, by name. */
  counts: Record<string, number>;
}

export interface SearchRecord {
  /** The passes that made the netlist, which `--script` runs again. */
  script: string;
  /** Whether it is proved that no netlist is better by the objective. */
  optimal: boolean;
  passes: PassStatistics[];
  /** The resubstitutions that were tried. */
  moves: number;
}

export interface Run extends Size, Partial<SearchRecord> {
  options: MapOptions;
  /** The netlist's own ports: on a vendor's fabric, its latches are the flip-flops that are written. */
  ports: Ports;
  netlist: Netlist;
  /** Other designs from the run that are nearly as good, the best first. They are not proved. */
  runnersUp?: NamedNetlist[];
  /** The method whose start led to this netlist. */
  method: string;
  stages: Stage[];
  /** Where it went on from an earlier netlist: how many LUTs of that were still right, and whether all were. */
  reused?: { keptCells: number; isEdited: boolean };
  /** The fewest cells found at each depth, shallowest first. */
  front: Size[];
  proof: ProofStatus;
  /** What lets `verifyRun` prove the netlist again, where a direct proof would not end soon. */
  certificate?: Uint8Array;
  /** Whether the search was ended early. */
  stopped: boolean;
  seconds: number;
  warnings: string[];
  /** What the netlist builds otherwise than the source writes it. */
  changes: Change[];
}

export interface Progress {
  stage: string;
  /** From 0 to 1. */
  fraction: number;
  seconds: number;
  best?: Size;
}

export interface RunHooks {
  /** Ends the search. The best netlist so far is still proved and returned. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Says that the netlist is for a format with the fabric's own cells. The run's ports then differ from the circuit's. */
  fitsFlipFlops?: boolean;
  /** An earlier netlist, of which all that is still right is kept. It is a hint, and is never trusted. */
  earlier?: MappingRecord;
}

/** What a mapping gives, before its run adds the options and the time. */
export type Outcome = Omit<Run, 'options' | 'stopped' | 'seconds' | 'changes'> & { moves: number };
