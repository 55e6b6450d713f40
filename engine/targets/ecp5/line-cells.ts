import { apart, type LineCell, tied } from '../line-cells.ts';

export const lineCells: LineCell[] = [
  {
    kind: 'lutRam',
    depth: 16,
    width: 4,
    levels: 2,
    instance: ({ clock, enable, write, read, data, output }) => ({
      type: 'TRELLIS_DPR16X4',
      parameters: { WCKMUX: 'WCK', WREMUX: 'WRE' },
      inputs: { WCK: [clock], WRE: [enable], WAD: write, RAD: read, DI: data },
      outputs: { DO: output },
    }),
  },
  {
    kind: 'blockRam',
    depth: 1024,
    width: 18,
    levels: 7,
    instance: ({ clock, enable, write, read, data, output }) => ({
      type: 'DP16KD',
      parameters: {
        DATA_WIDTH_A: 18,
        DATA_WIDTH_B: 18,
        CLKAMUX: 'CLKA',
        CLKBMUX: 'CLKB',
        REGMODE_A: 'NOREG',
        REGMODE_B: 'NOREG',
        WRITEMODE_A: 'READBEFOREWRITE',
        WRITEMODE_B: 'READBEFOREWRITE',
        CSDECODE_A: '0b000',
        CSDECODE_B: '0b000',
        GSR: 'DISABLED',
      },
      inputs: {
        CLKA: [clock],
        CEA: ['1'],
        OCEA: ['1'],
        WEA: [enable],
        RSTA: ['0'],
        ...apart('CSA', tied('0', 3)),
        // The lowest two bits of the address are the enables of the two bytes.
        ...apart('ADA', ['1', '1', '0', '0', ...write]),
        ...apart('DIA', data),
        CLKB: [clock],
        CEB: [enable],
        OCEB: ['1'],
        WEB: ['0'],
        RSTB: ['0'],
        ...apart('CSB', tied('0', 3)),
        ...apart('ADB', [...tied('0', 4), ...read]),
      },
      outputs: apart('DOB', output),
    }),
  },
];
