import type { Latch } from '../../network/ports.ts';
import type { GateLogic, LatchOnWires } from '../nets/net-graph.ts';

/** By their codes on a `.latch` line. */
export const INITIAL_VALUES: readonly Latch['initial'][] = ['zero', 'one', 'free', 'unknown'];

export const TRIGGERS: Record<NonNullable<Latch['trigger']>, string> = {
  rising: 're',
  falling: 'fe',
  high: 'ah',
  low: 'al',
  asynchronous: 'as',
};

export interface Cover {
  kind: 'cover';
  cubes: string[];
  value: boolean;
}

export interface Subcircuit {
  model: string;
  /** The net on each pin. */
  pins: Map<string, string>;
  /** It was written as `.gate`, which names a cell of a library. */
  fromLibrary: boolean;
  line: number;
}

export interface BlifNetwork {
  inputs: { name: string; line: number }[];
  outputs: { name: string; line: number }[];
  clocks: string[];
  gates: { output: string; fanins: string[]; logic: GateLogic; line: number }[];
  latches: LatchOnWires<string>[];
  instances: Subcircuit[];
}

export interface BlifModel extends BlifNetwork {
  name: string;
  line: number;
  blackbox: boolean;
  exdc?: BlifNetwork;
  /** The line of its `.start_kiss`. */
  stateTable?: number;
}
