import type { Delays } from '../target.ts';

/** nextpnr puts a signal that enables, or resets, more flip-flops than this on a global net. */
export const GLOBAL_READERS = 15;

/** The cells' delays are the vendor's, as nextpnr and Yosys list them. The wires are fitted to nextpnr's results. */
export const delays: Delays = {
  lutPins: [449, 400, 379, 316],
  dedicatedMux: 0,
  clockToOutput: 540,
  setup: 19,
  setupFromWire: 400,
  operandToCarry: 500,
  carryToCarry: 150,
  operandToSum: 390,
  carryToSum: 260,
  carryIn: 260,
  carryOut: 450,
  controlSetup: 1000,
  globalControl: { readers: GLOBAL_READERS, nets: 4, delay: 1000 },
  wire: 670,
  wirePerFanout: 55,
  wirePerSize: 55,
  blockWire: 880,
};
