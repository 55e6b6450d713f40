import { resized } from '../../network/words.ts';
import { type DspBit, constant, type Dsp, flag, type DspStage } from '../dsp.ts';

/** For each register: its parameters, its enable and its reset. */
const REGISTERS: Record<DspStage, [string[], string, string]> = {
  a: [['AREG', 'ACASCREG'], 'CEA2', 'RSTA'],
  b: [['BREG', 'BCASCREG'], 'CEB2', 'RSTB'],
  addend: [['CREG'], 'CEC', 'RSTC'],
  product: [['MREG'], 'CEM', 'RSTM'],
  result: [['PREG'], 'CEP', 'RSTP'],
};
const UNUSED_REGISTERS = ['ADREG', 'ALUMODEREG', 'CARRYINREG', 'CARRYINSELREG', 'DREG', 'INMODEREG', 'OPMODEREG'];
const UNUSED_PINS = { D: 25, INMODE: 5, CARRYIN: 1, CARRYINSEL: 3, ACIN: 30, BCIN: 18, PCIN: 48 };

const integer = (value: unknown): string => flag(value).padStart(32, '0');

export const dsp: Dsp = {
  byDefault: true,
  multipliers: [{ type: 'DSP48E1', widths: [25, 18], leastWidths: [2, 2], outputWidth: 48 }],
  leastProductWidth: 9,
  signedOnly: true,
  hasAdder: true,
  takesRegister: () => true,

  primitive({ a, b, addend, subtracts, accumulates, clock, registers, output }) {
    const parameters: Record<string, string> = {
      A_INPUT: 'DIRECT',
      B_INPUT: 'DIRECT',
      USE_MULT: 'MULTIPLY',
      USE_SIMD: 'ONE48',
      USE_DPORT: 'FALSE',
      ...Object.fromEntries(UNUSED_REGISTERS.map((name) => [name, integer(false)])),
    };
    const inputs: Record<string, DspBit[]> = {
      CLK: [clock ?? '0'],
      A: resized(a, 30),
      B: resized(b, 18),
      C: resized(addend ?? { bits: [], signed: false }, 48),
      // The upper three bits pick what the product is added to: P, C or 0.
      OPMODE: constant(`${accumulates ? '010' : addend ? '011' : '000'}0101`),
      ALUMODE: constant(subtracts ? '0011' : '0000'),
      ...Object.fromEntries(Object.entries(UNUSED_PINS).map(([pin, width]) => [pin, constant('0'.repeat(width))])),
    };
    for (const [stage, [names, enable, reset]] of Object.entries(REGISTERS)) {
      const controls = registers[stage as DspStage];
      for (const name of names) parameters[name] = integer(controls);
      inputs[enable] = [controls?.enable ?? '0'];
      inputs[reset] = [controls?.reset ?? '0'];
    }
    return { parameters, inputs, outputs: { P: output } };
  },
};
