import type { Delays } from '../target.ts';

/** The cells' delays are the vendor's, as nextpnr and Yosys list them. The wires are Yosys's constant, grown as iCE40's grow. */
export const delays: Delays = {
  lutPins: [642, 631, 472, 407, 238, 127],
  dedicatedMux: 220,
  clockToOutput: 303,
  setup: 0,
  setupFromWire: 50,
  operandToCarry: 340,
  directOperand: 1,
  carryToCarry: 29,
  operandToSum: 223,
  carryToSum: 222,
  carryIn: 400,
  carryOut: 222,
  controlSetup: 250,
  wire: 300,
  wirePerFanout: 36,
  wirePerSize: 30,
};
