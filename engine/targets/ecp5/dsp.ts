import { resized } from '../../network/words.ts';
import { type DspBit, constant, type Dsp, flag } from '../dsp.ts';

/** The primitive has a pin for each bit. */
const pins = (name: string, bits: DspBit[]): Record<string, DspBit[]> =>
  Object.fromEntries(bits.map((bit, index) => [`${name}${index}`, [bit]]));

export const dsp: Dsp = {
  byDefault: true,
  multipliers: [{ type: 'MULT18X18D', widths: [18, 18], leastWidths: [2, 2], outputWidth: 36 }],
  leastProductWidth: 1,
  primitive: ({ a, b, output }) => ({
    parameters: {},
    inputs: {
      ...pins('A', resized(a, 18)),
      ...pins('B', resized(b, 18)),
      ...pins('C', constant('0'.repeat(18))),
      SIGNEDA: [flag(a.signed)],
      SIGNEDB: [flag(b.signed)],
      SOURCEA: ['0'],
      SOURCEB: ['0'],
    },
    outputs: pins('P', output),
  }),
};
