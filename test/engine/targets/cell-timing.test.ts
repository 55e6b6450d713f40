import { expect, test } from 'vitest';
import { cellTiming } from '../../../engine/targets/targets.ts';

const [OFF, ON] = ['0', '1'];
const NO_REGISTERS = {
  AREG: OFF,
  BREG: OFF,
  CREG: OFF,
  MREG: OFF,
  PREG: OFF,
  OPMODEREG: OFF,
  ALUMODEREG: OFF,
  CARRYINREG: OFF,
};

/** The clock that times a pin, out of some. */
function clockOf(family, type, parameters, pin) {
  const timed = cellTiming({ type, parameters }, family).clocked?.find(({ pins }) => pins.test(pin));
  return ['CLK', 'CLK0', 'CLK1', 'CLKA', 'CLKB', 'CLKARDCLK', 'CLKBWRCLK'].find((clock) => timed?.clock.test(clock));
}

test.each([
  [
    'gowin',
    'SDPB',
    {},
    { DI: 'CLKA', ADA: 'CLKA', CEA: 'CLKA', BLKSELA: 'CLKA', DO: 'CLKB', ADB: 'CLKB', OCE: 'CLKB', RESETB: 'CLKB' },
  ],
  ['gowin', 'DPX9B', {}, { DIA: 'CLKA', DOB: 'CLKB', OCEA: 'CLKA', RESETB: 'CLKB' }],
  ['gowin', 'pROM', {}, { AD: 'CLK', DO: 'CLK' }],
  ['xilinx7', 'RAMB18E1', { RAM_MODE: 'TDP' }, { DIADI: 'CLKARDCLK', DOBDO: 'CLKBWRCLK', RSTRAMB: 'CLKBWRCLK' }],
  [
    'xilinx7',
    'RAMB36E1',
    { RAM_MODE: 'SDP' },
    {
      DIADI: 'CLKBWRCLK',
      DIPADIP: 'CLKBWRCLK',
      ADDRBWRADDR: 'CLKBWRCLK',
      DOBDO: 'CLKARDCLK',
      DOPBDOP: 'CLKARDCLK',
      ADDRARDADDR: 'CLKARDCLK',
    },
  ],
  ['xilinx7', 'DSP48E1', NO_REGISTERS, { A: undefined, P: undefined }],
  ['xilinx7', 'DSP48E1', { ...NO_REGISTERS, AREG: ON }, { A: 'CLK', B: undefined, P: 'CLK', CEA2: 'CLK' }],
  ['xilinx7', 'DSP48E1', {}, { A: 'CLK', C: 'CLK', P: 'CLK' }],
  ['ice40', 'SB_MAC16', { TOPOUTPUT_SELECT: '11', BOTOUTPUT_SELECT: '11' }, { A: undefined, O: undefined }],
  ['ice40', 'SB_MAC16', { TOPOUTPUT_SELECT: '01', BOTOUTPUT_SELECT: '01' }, { A: 'CLK', D: 'CLK', O: 'CLK' }],
  ['ecp5', 'MULT18X18D', { REG_OUTPUT_CLK: 'CLK1' }, { A3: 'CLK1', P35: 'CLK1' }],
  ['gowin', 'MULT18X18', { AREG: ON }, { A: 'CLK', B: undefined, DOUT: 'CLK' }],
])('on %s, the pins of a %s with %j have their clocks', (family, type, parameters, wanted) => {
  expect(Object.keys(wanted).map((pin) => clockOf(family, type, parameters, pin))).toEqual(Object.values(wanted));
});

test.each([
  ['xilinx7', 'SRLC32E', {}, 'A', 'Q', true],
  ['xilinx7', 'SRLC32E', {}, 'A', 'Q31', false],
  ['xilinx7', 'SRL16E', {}, 'A2', 'Q', true],
  ['xilinx7', 'DSP48E1', NO_REGISTERS, 'A', 'P', true],
  ['xilinx7', 'DSP48E1', { ...NO_REGISTERS, MREG: ON }, 'A', 'P', false],
  ['xilinx7', 'DSP48E1', { ...NO_REGISTERS, MREG: ON }, 'C', 'P', true],
  ['ice40', 'SB_MAC16', {}, 'B', 'O', true],
  ['ice40', 'SB_MAC16', { B_REG: ON }, 'B', 'O', false],
  ['ecp5', 'MULT18X18D', {}, 'B17', 'P0', true],
  ['gowin', 'MULT36X36', { OUT0_REG: ON }, 'A', 'DOUT', false],
])('on %s, in a %s with %j, a path from %s to %s: %s', (family, type, parameters, input, output, wanted) => {
  const { paths = [] } = cellTiming({ type, parameters }, family);
  expect(paths.some(({ from, to }) => from.test(input) && to.test(output))).toBe(wanted);
});
