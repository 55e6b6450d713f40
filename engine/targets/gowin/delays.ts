import type { Delays } from '../target.ts';

/** The cells' delays are the vendor's, as nextpnr and Yosys list them. The wires are Yosys's constant, grown as iCE40's grow. */
export const delays: Delays = {
  lutPins: [1054, 1053, 867, 555],
  dedicatedMux: 160,
  clockToOutput: 480,
  setup: 100,
  setupFromWire: 576,
  operandToCarry: 1010,
  carryToCarry: 49,
  operandToSum: 910,
  carryToSum: 694,
  carryIn: 1010,
  carryOut: 694,
  controlSetup: 250,
  wire: 500,
  wirePerFanout: 60,
  wirePerSize: 50,
};
