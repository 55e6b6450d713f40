import type { Fabric, FlipFlopPrimitive, ResetPin } from '../../fabric/fabric.ts';
import { asyncReset, EDGES, high, lutsUpTo, syncReset } from '../../fabric/pins.ts';

/** The hardware powers up to the reset value, whatever INIT says. */
function flipFlops(): FlipFlopPrimitive[] {
  const resets: [string, ResetPin | undefined][] = [
    ['', undefined],
    ['R', syncReset('RESET', false)],
    ['S', syncReset('SET', true)],
    ['C', asyncReset('CLEAR', false)],
    ['P', asyncReset('PRESET', true)],
  ];
  return EDGES.flatMap((trigger) =>
    [undefined, high('CE')].flatMap((enable) =>
      resets.map(([suffix, reset]): FlipFlopPrimitive => {
        const name = `DFF${trigger === 'falling' ? 'N' : ''}${suffix}${enable ? 'E' : ''}`;
        const initial = reset?.value ?? false;
        const pins = { clock: 'CLK', data: 'D', output: 'Q', enable, reset };
        return { name, trigger, ...pins, initial, parameters: { INIT: initial ? 1 : 0 } };
      }),
    ),
  );
}

function latches(): FlipFlopPrimitive[] {
  const resets: [string, ResetPin | undefined][] = [
    ['', undefined],
    ['C', asyncReset('CLEAR', false)],
    ['P', asyncReset('PRESET', true)],
  ];
  return (['high', 'low'] as const).flatMap((trigger) =>
    resets.map(([suffix, reset]): FlipFlopPrimitive => {
      const [name, initial] = [`DL${trigger === 'low' ? 'N' : ''}${suffix}`, reset?.value ?? false];
      return {
        name,
        trigger,
        clock: 'CLK',
        data: 'D',
        output: 'Q',
        reset,
        initial,
        parameters: { INIT: initial ? 1 : 0 },
      };
    }),
  );
}

export const fabric: Fabric = {
  name: 'gowin',
  summary: 'Gowin: LUT1 to LUT4, MUX2_LUT5 to MUX2_LUT8',
  cell: 'lut',
  lutSize: 4,
  luts: lutsUpTo(4, 'F'),
  muxes: [5, 6, 7, 8].map((size) => {
    return { name: `MUX2_LUT${size}`, whenZero: 'I0', whenOne: 'I1', select: 'S0', output: 'O' };
  }),
  flipFlops: [...flipFlops(), ...latches()],
  carry: 'ALU',
  buffers: { input: 'IBUF', output: 'OBUF', tristate: 'TBUF', inout: 'IOBUF', disable: 'OEN' },
};
