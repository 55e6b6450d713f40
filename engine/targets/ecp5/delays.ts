import type { Delays } from '../target.ts';

/**
 * The cells' delays are Project Trellis's for speed grade 6, and the wires are fitted to nextpnr's results. The router
 * permutes a LUT's pins, so none is the faster.
 */
export const delays: Delays = {
  lutPins: [236, 236, 236, 236],
  dedicatedMux: 200,
  clockToOutput: 525,
  setup: 130,
  setupFromWire: 200,
  operandToCarry: 850,
  carryToCarry: 36,
  operandToSum: 236,
  carryToSum: 420,
  carryIn: 447,
  carryOut: 443,
  controlSetup: 300,
  wire: 700,
  wirePerFanout: 45,
  wirePerSize: 40,
  blockWire: 440,
};
