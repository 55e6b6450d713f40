import { deviceNamed, slownessOf } from '../targets/devices.ts';
import type { Fabric } from '../fabric/fabric.ts';
import { fabricNamed } from '../targets/fabrics.ts';
import { TARGETS } from '../targets/targets.ts';
import { FAMILIES, type Inference, withAims } from '../network/ports.ts';
import { InputError } from '../support/errors.ts';
import { methodNamed } from './methods.ts';
import { parseScript } from './script.ts';
import { aimsFor } from './word-steps.ts';

export const OBJECTIVES = [
  { name: 'area', summary: 'Fewest cells, then least depth' },
  { name: 'depth', summary: 'Least depth, then fewest cells' },
  { name: 'balanced', summary: "Least product of cells and depth, or on a vendor's fabric few cells at a fast clock" },
  { name: 'speed', summary: "On a vendor's fabric, the fastest clock that does not cost far more cells" },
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
  /** Passes to run, in place of the search. */
  script?: string;
  seed: number;
  ignoreDontCares: boolean;
  /** Treats unreachable states as don't cares too. */
  reachable: boolean;
  verify: boolean;
  /** Asks for the fewest cells at which each clock reaches so many MHz. The entry under '' is for all other clocks. */
  clocks?: Record<string, number>;
  /** The chip whose delays and blocks count. */
  device?: string;
  /** The chip's speed grade, in a family that has several. */
  speed?: number;
  /** What is inferred from a Verilog design for a vendor's fabric, where that is not the default. */
  infer?: Partial<Omit<Inference, 'family' | 'device' | 'aims'>>;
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

/** Fills in the defaults, and refuses what no run can be made with. */
export function completeOptions(given: Partial<MapOptions>): MapOptions {
  const options = {
    ...DEFAULT_OPTIONS,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
  const { objective, effort, method, maxDepth = 0, time = 1, script, seed } = options;
  if (method !== 'auto') methodNamed(method);
  if (!OBJECTIVES.some(({ name }) => name === objective)) throw new InputError(`unknown objective '${objective}'`);
  if (!EFFORTS.some(({ name }) => name === effort)) throw new InputError(`unknown effort '${effort}'`);
  if (!Number.isInteger(maxDepth) || maxDepth < 0) throw new InputError('the most depth must be a whole number');
  if (!Number.isFinite(time) || time <= 0) throw new InputError('the time must be a number of seconds above 0');
  if (!Number.isInteger(seed)) throw new InputError('the seed must be a whole number');
  if (script !== undefined && typeof script !== 'string') throw new InputError('the script must be text');
  if (script !== undefined) parseScript(script, fabricOf(options));
  checkTarget(options);
  return options;
}

function checkTarget(options: MapOptions): void {
  const { clocks, device, speed, maxDepth, objective } = options;
  const { name } = fabricOf(options);
  if (device !== undefined && deviceNamed(device).family !== name) {
    throw new InputError(`the device ${device} needs the fabric ${deviceNamed(device).family}, not ${name}`);
  }
  slownessOf(name, device, speed);
  if (!clocks) return;
  if (!Object.values(clocks).every((megahertz) => megahertz > 0 && megahertz < Infinity))
    throw new InputError('a clock needs a frequency above 0 MHz');
  if (!inferenceFor(options))
    throw new InputError(`only a vendor's fabric has delays to meet a clock with, and ${name} is none`);
  if (maxDepth !== undefined || objective === 'depth')
    throw new InputError('a run works either to a clock or to a depth, not to both');
}

/** How a Verilog design is to be read for a run. Undefined unless the fabric is a vendor's. */
export function inferenceFor(options: Pick<MapOptions, 'fabric'> & Partial<MapOptions>): Inference | undefined {
  const { fabric, device, infer = {} } = options;
  const family = FAMILIES.find((name) => name === fabric);
  if (!family) return undefined;
  const chip = device === undefined ? undefined : deviceNamed(device);
  const { blockRam = true, lutRam = true, carry = true, merge = true, fsm = true } = infer;
  const dsp = infer.dsp ?? (chip ? chip.dspBlocks > 0 : TARGETS[family].dsp.byDefault);
  const spram = blockRam && infer.spram !== false && chip !== undefined && chip.sprams > 0;
  const limits = { ...(spram && { spram }), ...(chip && (dsp || blockRam) && { device }) };
  const inference = { family, blockRam, lutRam, carry, dsp, merge, fsm: fsm && merge, ...limits };
  return withAims(inference, aimsFor(options, fabricOf(options)));
}

export function fabricOf({ fabric }: Pick<MapOptions, 'fabric'>): Fabric {
  return typeof fabric === 'string' ? fabricNamed(fabric) : fabric;
}

/** Whether a search or a script follows the first mapping. */
export function searches({ time, effort, script }: MapOptions): boolean {
  return script !== undefined || time !== undefined || effort !== 'quick';
}
