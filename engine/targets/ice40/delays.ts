import type { Delays } from '../target.ts';

/** nextpnr puts an enable or a reset with more readers than this on a global net. */
export const GLOBAL_READERS = 15;

/** The cells' delays are the vendor's, as nextpnr and Yosys list them. The wires are fitted to nextpnr's results. */
export const delays: Delays = {
  lutPins: [449, 400, 379, 316],
  dedicatedMux: 0,
  clockToOutput: 540,
  setup: 19,
  setupFromWire: 400,
  operandToCarry: 820,
  carryToCarry: 150,
  operandToSum: 390,
  carryToSum: 260,
  carryIn: 670,
  carryOut: 320,
  controlSetup: 1100,
  globalControl: { readers: GLOBAL_READERS, delay: 1500 },
  wire: 540,
  wirePerFanout: 65,
  wirePerSize: 55,
};
