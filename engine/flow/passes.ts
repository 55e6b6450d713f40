import type { Fabric } from '../fabric/fabric.ts';
import { AIMS } from '../network/ports.ts';
import { choiceNamed } from '../support/choices.ts';
import { WORD_PASSES } from '../word/pass-list.ts';
import { DESIGN_PASSES } from './design-passes.ts';
import { METHOD_PARAMETERS, type MethodEntry, METHODS } from './methods.ts';
import type { Parameter, Pass } from './pass.ts';
import { exact } from './passes/exact.ts';
import { optimizeGates } from './passes/optimize-gates.ts';
import { redecompose } from './passes/redecompose.ts';
import { reduceDepth } from './passes/reduce-depth.ts';
import { restructure } from './passes/restructure.ts';
import { resubstitute } from './passes/resubstitute.ts';
import { rewireGates } from './passes/rewire-gates.ts';
import { rewireMuxes } from './passes/rewire-muxes.ts';
import { shorten } from './passes/shorten.ts';
import { throughLuts } from './passes/through-luts.ts';
import { windows } from './passes/windows.ts';

interface Help {
  name: string;
  summary: string;
  /** The kinds of cell that it works on. */
  cells: readonly Fabric['cell'][];
  parameters: Record<string, Parameter>;
}

/** A word that a script may use. Its kind says what it works on. */
export type PassEntry = Help &
  (
    | ({ kind: 'method' } & MethodEntry)
    | ({ kind: 'pass' } & Pass)
    | ({ kind: 'design' } & (typeof DESIGN_PASSES)[number])
    | { kind: 'word' | 'control' }
  );

const NETLIST_PASSES: readonly Pass[] = [
  resubstitute,
  windows,
  exact,
  reduceDepth,
  shorten,
  restructure,
  redecompose,
  rewireMuxes,
  rewireGates,
  optimizeGates,
  throughLuts,
];

const AIM: Parameter = {
  default: 'balanced',
  choices: AIMS,
  help: 'what it chooses for, or off to leave the design as it is written',
};

const CONTROLS: Omit<Help, 'cells'>[] = [
  {
    name: 'partition',
    summary:
      'Cuts the netlist into parts. The passes up to `merge` run on all of them side by side, sharing their work',
    parameters: { parts: { default: 4, least: 1, most: 1e6, help: 'the number of parts' } },
  },
  {
    name: 'merge',
    summary: 'Puts the parts together again. One that has grown or become too slow stays as it was',
    parameters: {},
  },
  { name: 'given', summary: 'Starts from the LUTs of a netlist that is already mapped', parameters: {} },
];

/** All passes. Scripts, the scheduler, `caremap passes` and the workbench work from this table. */
export const PASSES: readonly PassEntry[] = [
  ...METHODS.map((row): PassEntry => ({
    ...row,
    kind: 'method',
    cells: ['lut', 'mux', 'and'],
    parameters: METHOD_PARAMETERS,
  })),
  ...NETLIST_PASSES.map((row): PassEntry => ({ ...row, kind: 'pass' })),
  ...WORD_PASSES.map((row): PassEntry => ({ ...row, kind: 'word', cells: ['lut'], parameters: { aim: AIM } })),
  ...DESIGN_PASSES.map((row): PassEntry => ({ ...row, kind: 'design', cells: ['lut'] })),
  ...CONTROLS.map((row): PassEntry => ({ ...row, kind: 'control', cells: ['lut'] })),
];

export function passEntry(name: string): PassEntry {
  return choiceNamed('pass', PASSES, name);
}
