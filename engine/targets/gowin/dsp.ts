import { resized } from '../../network/words.ts';
import { constant, type Dsp, flag } from '../dsp.ts';

export const dsp: Dsp = {
  byDefault: true,
  multipliers: [
    { type: 'MULT36X36', widths: [36, 36], leastWidths: [22, 22], outputWidth: 72 },
    { type: 'MULT18X18', widths: [18, 18], leastWidths: [10, 4], outputWidth: 36 },
    { type: 'MULT9X9', widths: [9, 9], leastWidths: [4, 4], outputWidth: 18 },
  ],
  leastProductWidth: 1,
  primitive({ multiplier, a, b, output }) {
    const [width] = multiplier.widths;
    const zeros = constant('0'.repeat(width));
    return {
      parameters: {},
      inputs: {
        CLK: ['0'],
        CE: ['0'],
        RESET: ['0'],
        A: resized(a, width),
        B: resized(b, width),
        ASIGN: [flag(a.signed)],
        BSIGN: [flag(b.signed)],
        ...(multiplier.type !== 'MULT36X36' && { SIA: zeros, SIB: zeros, ASEL: ['0'], BSEL: ['0'] }),
      },
      outputs: { DOUT: output },
    };
  },
};
