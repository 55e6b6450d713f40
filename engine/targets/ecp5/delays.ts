import type { Delays } from '../target.ts';

/** The cells' delays are the vendor's, as nextpnr and Yosys list them. The wires are Yosys's constant, grown as iCE40's grow. */
export const delays: Delays = {
  lutPins: [379, 379, 275, 141],
  dedicatedMux: 150,
  clockToOutput: 500,
  setup: 0,
  setupFromWire: 50,
  operandToCarry: 490,
  carryToCarry: 22,
  operandToSum: 379,
  carryToSum: 265,
  carryIn: 447,
  carryOut: 300,
  controlSetup: 250,
  wire: 300,
  wirePerFanout: 36,
  wirePerSize: 30,
};
