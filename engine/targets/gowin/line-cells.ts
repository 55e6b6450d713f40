import { type LineCell, tied } from '../line-cells.ts';

export const lineCells: LineCell[] = [
  {
    kind: 'lutRam',
    depth: 16,
    width: 4,
    levels: 1.5,
    instance: ({ clock, enable, write, read, data, output }) => ({
      type: 'RAM16SDP4',
      parameters: {},
      inputs: { CLK: [clock], WRE: [enable], WAD: write, RAD: read, DI: data },
      outputs: { DO: output },
    }),
  },
  {
    kind: 'blockRam',
    depth: 1024,
    width: 18,
    levels: 3,
    instance: ({ clock, enable, write, read, data, output }) => ({
      type: 'DPX9B',
      parameters: {
        BIT_WIDTH_0: 18,
        BIT_WIDTH_1: 18,
        BLK_SEL_0: '000',
        BLK_SEL_1: '000',
        READ_MODE0: '0',
        READ_MODE1: '0',
        WRITE_MODE0: 1,
        WRITE_MODE1: 1,
        RESET_MODE: 'ASYNC',
      },
      inputs: {
        CLKA: [clock],
        CEA: ['1'],
        OCEA: ['1'],
        WREA: [enable],
        RESETA: ['0'],
        BLKSELA: tied('0', 3),
        // The lowest two bits of the address are the enables of the two bytes.
        ADA: ['1', '1', '0', '0', ...write],
        DIA: data,
        CLKB: [clock],
        CEB: [enable],
        OCEB: ['1'],
        WREB: ['0'],
        RESETB: ['0'],
        BLKSELB: tied('0', 3),
        ADB: [...tied('0', 4), ...read],
        DIB: tied('x', 18),
      },
      outputs: { DOB: output },
    }),
  },
];
