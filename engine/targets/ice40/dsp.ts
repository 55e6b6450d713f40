import { resized } from '../../network/words.ts';
import { type DspBit, type Dsp, flag } from '../dsp.ts';

export const dsp: Dsp = {
  byDefault: false,
  multipliers: [{ type: 'SB_MAC16', widths: [16, 16], leastWidths: [2, 2], outputWidth: 32 }],
  leastProductWidth: 11,
  hasAdder: true,

  takesRegister({ registers, addend }, stage, startsAtZero) {
    const { enable, reset } = registers[stage] ?? {};
    // The block's model gives its registers no value at power-up.
    if (startsAtZero) return false;
    if (stage === 'product') return enable === '1' && reset === '0';
    // The only synchronous reset is a load of the result from C and D, which an addend would occupy.
    return reset === '0' || (stage === 'result' && !addend);
  },

  primitive({ a, b, addend, subtracts, accumulates, clock, registers, output }, { not, or }) {
    const hold = (enable: DspBit = '1'): DspBit[] => [not(enable)];
    const { enable = '1', reset = '0' } = registers.result ?? {};
    const added = resized(addend ?? { bits: [], signed: false }, 32);
    const half = {
      OUTPUT_SELECT: registers.result ? '01' : addend ? '00' : '11',
      ADDSUB_LOWERINPUT: '10',
      ADDSUB_UPPERINPUT: flag(!accumulates),
    };
    const halves = ['TOP', 'BOT'];
    const resultPins = { OHOLD: hold(or(enable, reset)), OLOAD: [reset], ADDSUB: [flag(subtracts)] };
    const unused = ['IRSTTOP', 'IRSTBOT', 'ORSTTOP', 'ORSTBOT'];
    return {
      parameters: {
        NEG_TRIGGER: '0',
        MODE_8x8: '0',
        A_SIGNED: flag(a.signed),
        B_SIGNED: flag(b.signed),
        A_REG: flag(registers.a),
        B_REG: flag(registers.b),
        C_REG: flag(registers.addend),
        D_REG: flag(registers.addend),
        TOP_8x8_MULT_REG: flag(registers.product),
        BOT_8x8_MULT_REG: flag(registers.product),
        PIPELINE_16x16_MULT_REG1: flag(registers.product),
        PIPELINE_16x16_MULT_REG2: '0',
        TOPADDSUB_CARRYSELECT: '10',
        BOTADDSUB_CARRYSELECT: '00',
        ...Object.fromEntries(halves.flatMap((at) => Object.entries(half).map(([name, bits]) => [at + name, bits]))),
      },
      inputs: {
        CLK: [clock ?? '0'],
        CE: [flag(clock)],
        A: resized(a, 16),
        B: resized(b, 16),
        C: added.slice(16),
        D: added.slice(0, 16),
        AHOLD: hold(registers.a?.enable),
        BHOLD: hold(registers.b?.enable),
        CHOLD: hold(registers.addend?.enable),
        DHOLD: hold(registers.addend?.enable),
        ...Object.fromEntries(
          halves.flatMap((at) => Object.entries(resultPins).map(([pin, bits]) => [pin + at, bits])),
        ),
        ...Object.fromEntries(unused.map((pin) => [pin, ['0']])),
      },
      outputs: { O: output },
    };
  },
};
