import type { Fabric } from '../fabric/fabric.ts';
import type { Family } from '../network/ports.ts';

/** A family's delays in picoseconds. Those of its hard cells are in `fabric/hard-cells.ts`. */
export interface Delays {
  /** From each pin of the largest LUT to its output, first pin to last. */
  lutPins: number[];
  dedicatedMux: number;
  /** Of one bit of a carry chain. The first takes in that a chain, which cannot bend, lies far from most of its drivers. */
  operandToCarry: number;
  carryToCarry: number;
  operandToSum: number;
  carryToSum: number;
  /** What it takes to bring a carry out of its chain, before any wire. */
  carryOut: number;
  clockToOutput: number;
  /** Of a flip-flop's data pin, where a LUT drives it directly, and where a wire does. */
  setup: number;
  setupFromWire: number;
  /** Of an enable or reset pin, with the longer way that its wire takes. */
  controlSetup: number;
  /** An enable or reset with more readers than this goes on a global net, which takes so long to reach. */
  globalControl?: { readers: number; delay: number };
  /** A wire with one reader in a design of 256 cells, and what each doubling of the readers or of the cells adds. */
  wire: number;
  wirePerFanout: number;
  wirePerSize: number;
}

/**
 * The cells' delays are the vendors', as nextpnr and Yosys list them. iCE40's wires are fitted to nextpnr's results, as
 * docs/timing.md describes. The other families' wires are Yosys's constant, with the growth that iCE40's have.
 */
const DELAYS: Record<Family, Delays> = {
  ice40: {
    lutPins: [449, 400, 379, 316],
    dedicatedMux: 0,
    clockToOutput: 540,
    setup: 19,
    setupFromWire: 400,
    operandToCarry: 820,
    carryToCarry: 150,
    operandToSum: 390,
    carryToSum: 260,
    carryOut: 320,
    controlSetup: 1100,
    globalControl: { readers: 15, delay: 1500 },
    wire: 540,
    wirePerFanout: 65,
    wirePerSize: 55,
  },
  ecp5: {
    lutPins: [379, 379, 275, 141],
    dedicatedMux: 150,
    clockToOutput: 500,
    setup: 0,
    setupFromWire: 50,
    operandToCarry: 490,
    carryToCarry: 22,
    operandToSum: 379,
    carryToSum: 265,
    carryOut: 300,
    controlSetup: 250,
    wire: 300,
    wirePerFanout: 36,
    wirePerSize: 30,
  },
  xilinx7: {
    lutPins: [642, 631, 472, 407, 238, 127],
    dedicatedMux: 220,
    clockToOutput: 303,
    setup: 0,
    setupFromWire: 50,
    operandToCarry: 340,
    carryToCarry: 29,
    operandToSum: 223,
    carryToSum: 222,
    carryOut: 0,
    controlSetup: 250,
    wire: 300,
    wirePerFanout: 36,
    wirePerSize: 30,
  },
  gowin: {
    lutPins: [1054, 1053, 867, 555],
    dedicatedMux: 160,
    clockToOutput: 480,
    setup: 100,
    setupFromWire: 576,
    operandToCarry: 1010,
    carryToCarry: 49,
    operandToSum: 910,
    carryToSum: 694,
    carryOut: 694,
    controlSetup: 250,
    wire: 500,
    wirePerFanout: 60,
    wirePerSize: 50,
  },
};

/** Only the built-in families have delays. */
export function familyDelays({ name }: Fabric): Delays | undefined {
  return Object.hasOwn(DELAYS, name) ? DELAYS[name as Family] : undefined;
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
