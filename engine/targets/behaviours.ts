import type { Family } from '../network/ports.ts';
import type { Behaviour } from './behaviour.ts';
import { behaviours as ecp5 } from './ecp5/behaviours.ts';
import { behaviours as gowin } from './gowin/behaviours.ts';
import { behaviours as ice40 } from './ice40/behaviours.ts';
import { behaviours as xilinx7 } from './xilinx7/behaviours.ts';

/** Only simulation needs these, so they are no part of a `Target`, which every command loads. */
export const BEHAVIOURS: Record<Family, Behaviour[]> = { ice40, ecp5, xilinx7, gowin };
