import type { Fabric } from '../fabric/fabric.ts';
import type { Delays } from '../targets/target.ts';
import { targetNamed } from '../targets/targets.ts';

/** Only the built-in families have delays. */
export function familyDelays({ name }: Fabric): Delays | undefined {
  return targetNamed(name)?.delays;
}

/** Counts levels in place of time: a LUT takes 1,000, and all else nothing. */
export function levelDelays({ lutSize }: Fabric): Delays {
  return {
    lutPins: new Array<number>(lutSize).fill(1000),
    dedicatedMux: 0,
    clockToOutput: 0,
    setup: 0,
    setupFromWire: 0,
    operandToCarry: 0,
    carryToCarry: 0,
    operandToSum: 0,
    carryToSum: 0,
    carryIn: 0,
    carryOut: 0,
    controlSetup: 0,
    wire: 0,
    wirePerFanout: 0,
    wirePerSize: 0,
  };
}

export function wireDelay({ wire, wirePerFanout, wirePerSize }: Delays, readers: number, cells: number): number {
  return wire + wirePerFanout * Math.log2(Math.max(1, readers)) + wirePerSize * Math.log2(Math.max(64, cells) / 256);
}

/** What one more level of LUTs adds to a typical path. */
export function levelDelay(delays: Delays, cells: number): number {
  const { lutPins } = delays;
  const TYPICAL_READERS = 3;
  return (lutPins[lutPins.length - 1] + lutPins[lutPins.length >> 1]) / 2 + wireDelay(delays, TYPICAL_READERS, cells);
}
