import type { Fabric, FlipFlopPrimitive } from '../../fabric/fabric.ts';
import { asyncReset, EDGES, high, lutsUpTo, syncReset } from '../../fabric/pins.ts';

function flipFlops(): FlipFlopPrimitive[] {
  const [clear, preset] = [asyncReset('CLR', false), asyncReset('PRE', true)];
  const kinds = { FDRE: syncReset('R', false), FDSE: syncReset('S', true), FDCE: clear, FDPE: preset };
  const edgeTriggered = EDGES.flatMap((trigger) =>
    Object.entries(kinds).map(([stem, reset]) => {
      return { name: trigger === 'rising' ? stem : `${stem}_1`, trigger, clock: 'C', enable: high('CE'), reset };
    }),
  );
  const levelSensitive = Object.entries({ LDCE: clear, LDPE: preset }).map(([name, reset]) => {
    return { name, trigger: 'high' as const, clock: 'G', enable: high('GE'), reset };
  });
  return [...edgeTriggered, ...levelSensitive].flatMap((cell) =>
    [cell.reset.value, !cell.reset.value].map((initial): FlipFlopPrimitive => {
      return { ...cell, data: 'D', output: 'Q', initial, parameters: { INIT: initial ? 1 : 0 } };
    }),
  );
}

export const fabric: Fabric = {
  name: 'xilinx7',
  summary: 'Xilinx 7 series: LUT1 to LUT6, MUXF7 and MUXF8',
  cell: 'lut',
  lutSize: 6,
  luts: lutsUpTo(6, 'O'),
  muxes: ['MUXF7', 'MUXF8'].map((name) => ({ name, whenZero: 'I0', whenOne: 'I1', select: 'S', output: 'O' })),
  flipFlops: flipFlops(),
  carry: 'CARRY4',
  buffers: { input: 'IBUF', output: 'OBUF', tristate: 'OBUFT', inout: 'IOBUF', disable: 'T', clock: 'BUFG' },
};
