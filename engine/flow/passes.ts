import type { Pass } from './pass.ts';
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

/** The passes on netlists. Scripts, the scheduler and `caremap passes` all work from this table. */
export const PASSES: readonly Pass[] = [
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
