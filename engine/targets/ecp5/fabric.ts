import type { Fabric, FlipFlopPrimitive } from '../../fabric/fabric.ts';
import { asyncReset, EDGES, high, syncReset } from '../../fabric/pins.ts';

function flipFlops(): FlipFlopPrimitive[] {
  const resets = [true, false].flatMap((activeHigh) =>
    [syncReset, asyncReset].flatMap((kind) => [false, true].map((value) => ({ ...kind('LSR', value), activeHigh }))),
  );
  return EDGES.flatMap((trigger) =>
    [undefined, high('CE'), { pin: 'CE', activeHigh: false }].flatMap((enable) =>
      resets.map((reset) => ({
        name: 'TRELLIS_FF',
        trigger,
        clock: 'CLK',
        data: 'DI',
        output: 'Q',
        initial: reset.value,
        enable,
        reset,
        parameters: {
          GSR: 'DISABLED',
          CLKMUX: trigger === 'rising' ? 'CLK' : 'INV',
          CEMUX: enable ? (enable.activeHigh ? 'CE' : 'INV') : '1',
          LSRMUX: reset.activeHigh ? 'LSR' : 'INV',
          SRMODE: reset.asynchronous ? 'ASYNC' : 'LSR_OVER_CE',
          REGSET: reset.value ? 'SET' : 'RESET',
        },
      })),
    ),
  );
}

export const fabric: Fabric = {
  name: 'ecp5',
  summary: 'Lattice ECP5: LUT4, PFUMX and L6MUX21',
  cell: 'lut',
  lutSize: 4,
  luts: [{ name: 'LUT4', inputs: ['A', 'B', 'C', 'D'], output: 'Z', parameter: 'INIT' }],
  muxes: [
    { name: 'PFUMX', whenZero: 'BLUT', whenOne: 'ALUT', select: 'C0', output: 'Z' },
    { name: 'L6MUX21', whenZero: 'D0', whenOne: 'D1', select: 'SD', output: 'Z' },
  ],
  flipFlops: flipFlops(),
  carry: 'CCU2C',
};
