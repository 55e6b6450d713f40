import type { Fabric } from '../fabric/fabric.ts';

export const OBJECTIVES = [
  { name: 'area', summary: 'Fewest cells, then least depth' },
  { name: 'depth', summary: 'Least depth, then fewest cells' },
  { name: 'balanced', summary: 'Fewest cells within a quarter more than the least depth found' },
] as const;

export const EFFORTS = [
  { name: 'quick', summary: 'One pass, no search' },
  { name: 'normal', summary: 'A short search' },
  { name: 'deep', summary: 'A long search' },
] as const;

export type Objective = (typeof OBJECTIVES)[number]['name'];
export type Effort = (typeof EFFORTS)[number]['name'];

export interface MapOptions {
  /** A built-in fabric's name, or a description of another. */
  fabric: string | Fabric;
  objective: Objective;
  /** Asks for the fewest cells within so many levels, whatever the objective. */
  maxDepth?: number;
  effort: Effort;
  /** Seconds to search for, instead of the effort's fixed amount of work. */
  time?: number;
  /** A method's name, or `auto` for the portfolio. */
  method: string;
  seed: number;
  ignoreDontCares: boolean;
  /** Treats unreachable states as don't cares too. */
  reachable: boolean;
  verify: boolean;
}

export const DEFAULT_OPTIONS: MapOptions = {
  fabric: 'lut6',
  objective: 'balanced',
  effort: 'normal',
  method: 'auto',
  seed: 1,
  ignoreDontCares: false,
  reachable: false,
  verify: true,
};
