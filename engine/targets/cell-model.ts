import type { HardCell } from '../network/ports.ts';

/** Pins that a clock times, with the delay from the clock to each output or the set-up time of each input. */
export interface ClockedPins {
  pins: RegExp;
  clock: RegExp;
  delay: number;
  falling?: boolean;
}

/** Every input that matches `from` leads to every output that matches `to`. */
export interface CellPath {
  from: RegExp;
  to: RegExp;
  delay: number;
  /** Whether it comes from the cell before on a wire of its own, and not through the general routing. */
  dedicated?: boolean;
  /** On buses: a bit leads only to the same bit and to higher ones. */
  ripples?: boolean;
}

/** The cell looks at `pins` only while, for each of `enables`, some bit of the pins that match it is 1. */
interface IdlePins {
  pins: RegExp;
  enables: RegExp[];
}

/** Delays are in picoseconds. */
export interface CellTiming {
  /** The first that matches a pin counts. */
  clocked?: ClockedPins[];
  paths?: CellPath[];
}

/** What we know of some of a family's primitives. */
export interface HardCellModel extends CellTiming {
  types: RegExp;
  /** Gives the timing where that depends on the cell's parameters. */
  timing?(cell: Pick<HardCell, 'type' | 'parameters'>): CellTiming;
  idle?: IdlePins[];
  /** The LUTs' places that it takes. */
  lutSites?: number;
}

export const ANY = /./;
export const through = (types: RegExp, delay: number, lutSites = 0): HardCellModel => ({
  types,
  paths: [{ from: ANY, to: ANY, delay }],
  lutSites,
});

/** Block RAM with two ports, whose pins end or go on with the port's letter. */
export function twoPorts(types: RegExp, outputDelay: number, setup: number, idle: IdlePins[]): HardCellModel {
  const clocked = ['A', 'B'].flatMap((port): ClockedPins[] => {
    const clock = new RegExp(`^CLK${port}`);
    return [
      { pins: new RegExp(`^DO${port}`), clock, delay: outputDelay },
      { pins: new RegExp(`^(DI|AD|WE|WRE|O?CE|RESET|RST|BLKSEL|CS)${port}`), clock, delay: setup },
    ];
  });
  return { types, clocked, idle };
}

/** A register that some inputs of a DSP block may pass, with the times from those inputs to it and from it to the outputs. */
export type PipelineStage = [isUsed: unknown, setup: number, toOutput: number];

/** Some inputs of a DSP block, with their registers in order and their delay where they pass none. */
export interface Pipeline {
  inputs: RegExp;
  stages: PipelineStage[];
  delay: number;
}

/** Paths end at the first register that is used, and begin at the last. `controls` are the registers' enables and resets. */
export function pipelined(
  pins: { clock: RegExp; outputs: RegExp; controls: RegExp; falling?: boolean },
  controlSetup: number,
  pipelines: Pipeline[],
): CellTiming {
  const { clock, outputs, controls, falling } = pins;
  const [clocked, paths, launches]: [ClockedPins[], CellPath[], number[]] = [[], [], []];
  for (const { inputs, stages, delay } of pipelines) {
    const used = stages.filter(([isUsed]) => isUsed);
    if (used.length === 0) paths.push({ from: inputs, to: outputs, delay });
    else {
      clocked.push({ pins: inputs, clock, delay: used[0][1], falling });
      launches.push(used[used.length - 1][2]);
    }
  }
  if (launches.length > 0)
    clocked.push(
      { pins: outputs, clock, delay: Math.max(...launches), falling },
      { pins: controls, clock, delay: controlSetup, falling },
    );
  return { clocked, paths };
}
