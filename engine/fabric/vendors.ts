import { range } from '../support/arrays.ts';
import type { ControlPin, Fabric, FlipFlopPrimitive, LutPrimitive, ResetPin } from './fabric.ts';

const EDGES = ['rising', 'falling'] as const;

const high = (pin: string): ControlPin => ({ pin, activeHigh: true });
const syncReset = (pin: string, value: boolean): ResetPin => ({ ...high(pin), value, asynchronous: false });
const asyncReset = (pin: string, value: boolean): ResetPin => ({ ...high(pin), value, asynchronous: true });
const numberedPins = (count: number): string[] => range(count).map((pin) => `I${pin}`);

function lutsUpTo(size: number, output: string): LutPrimitive[] {
  return range(size).map((last) => ({
    name: `LUT${last + 1}`,
    inputs: numberedPins(last + 1),
    output,
    parameter: 'INIT',
  }));
}

function ice40FlipFlops(): FlipFlopPrimitive[] {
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

function ecp5FlipFlops(): FlipFlopPrimitive[] {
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

function xilinxFlipFlops(): FlipFlopPrimitive[] {
  const [clear, preset] = [asyncReset('CLR', false), asyncReset('PRE', true)];
  const flipFlops = { FDRE: syncReset('R', false), FDSE: syncReset('S', true), FDCE: clear, FDPE: preset };
  const edgeTriggered = EDGES.flatMap((trigger) =>
    Object.entries(flipFlops).map(([stem, reset]) => {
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

/** The hardware powers up to the reset value, whatever INIT says. */
function gowinFlipFlops(): FlipFlopPrimitive[] {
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

function gowinLatches(): FlipFlopPrimitive[] {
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

export const VENDOR_FABRICS: readonly Fabric[] = [
  {
    name: 'ice40',
    summary: 'Lattice iCE40: SB_LUT4',
    cell: 'lut',
    lutSize: 4,
    luts: [{ name: 'SB_LUT4', inputs: numberedPins(4), output: 'O', parameter: 'LUT_INIT' }],
    flipFlops: ice40FlipFlops(),
    carry: 'SB_CARRY',
  },
  {
    name: 'ecp5',
    summary: 'Lattice ECP5: LUT4, PFUMX and L6MUX21',
    cell: 'lut',
    lutSize: 4,
    luts: [{ name: 'LUT4', inputs: ['A', 'B', 'C', 'D'], output: 'Z', parameter: 'INIT' }],
    muxes: [
      { name: 'PFUMX', whenZero: 'BLUT', whenOne: 'ALUT', select: 'C0', output: 'Z' },
      { name: 'L6MUX21', whenZero: 'D0', whenOne: 'D1', select: 'SD', output: 'Z' },
    ],
    flipFlops: ecp5FlipFlops(),
    carry: 'CCU2C',
  },
  {
    name: 'xilinx7',
    summary: 'Xilinx 7 series: LUT1 to LUT6, MUXF7 and MUXF8',
    cell: 'lut',
    lutSize: 6,
    luts: lutsUpTo(6, 'O'),
    muxes: ['MUXF7', 'MUXF8'].map((name) => ({ name, whenZero: 'I0', whenOne: 'I1', select: 'S', output: 'O' })),
    flipFlops: xilinxFlipFlops(),
    carry: 'CARRY4',
    buffers: { input: 'IBUF', output: 'OBUF', tristate: 'OBUFT', inout: 'IOBUF', disable: 'T', clock: 'BUFG' },
  },
  {
    name: 'gowin',
    summary: 'Gowin: LUT1 to LUT4, MUX2_LUT5 to MUX2_LUT8',
    cell: 'lut',
    lutSize: 4,
    luts: lutsUpTo(4, 'F'),
    muxes: [5, 6, 7, 8].map((size) => {
      return { name: `MUX2_LUT${size}`, whenZero: 'I0', whenOne: 'I1', select: 'S0', output: 'O' };
    }),
    flipFlops: [...gowinFlipFlops(), ...gowinLatches()],
    carry: 'ALU',
    buffers: { input: 'IBUF', output: 'OBUF', tristate: 'TBUF', inout: 'IOBUF', disable: 'OEN' },
  },
];
