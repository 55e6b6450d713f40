import type { Fabric, FlipFlopPrimitive, ResetPin } from '../../fabric/fabric.ts';
import { asyncReset, EDGES, high, numberedPins, syncReset } from '../../fabric/pins.ts';

function flipFlops(): FlipFlopPrimitive[] {
  const resets: [string, ResetPin | undefined][] = [
    ['', undefined],
    ['SR', { ...syncReset('R', false), needsEnable: true }],
    ['SS', { ...syncReset('S', true), needsEnable: true }],
    ['R', asyncReset('R', false)],
    ['S', asyncReset('S', true)],
  ];
  return EDGES.flatMap((trigger) =>
    [undefined, high('E')].flatMap((enable) =>
      resets.map(([suffix, reset]) => {
        const name = `SB_DFF${trigger === 'falling' ? 'N' : ''}${enable ? 'E' : ''}${suffix}`;
        return { name, trigger, clock: 'C', data: 'D', output: 'Q', initial: false, enable, reset };
      }),
    ),
  );
}

export const fabric: Fabric = {
  name: 'ice40',
  summary: 'Lattice iCE40: SB_LUT4',
  cell: 'lut',
  lutSize: 4,
  luts: [{ name: 'SB_LUT4', inputs: numberedPins(4), output: 'O', parameter: 'LUT_INIT' }],
  flipFlops: flipFlops(),
  carry: 'SB_CARRY',
  hasLogicCells: true,
};
