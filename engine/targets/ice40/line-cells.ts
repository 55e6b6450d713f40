import { type LineCell, tied } from '../line-cells.ts';

export const lineCells: LineCell[] = [
  {
    kind: 'blockRam',
    depth: 256,
    width: 16,
    levels: 2.5,
    instance: ({ clock, enable, write, read, data, output }) => ({
      type: 'SB_RAM40_4K',
      parameters: { READ_MODE: '00', WRITE_MODE: '00' },
      inputs: {
        WCLK: [clock],
        WCLKE: [enable],
        WE: ['1'],
        WADDR: [...write, ...tied('0', 3)],
        WDATA: data,
        MASK: tied('0', 16),
        RCLK: [clock],
        RCLKE: [enable],
        RE: ['1'],
        RADDR: [...read, ...tied('0', 3)],
      },
      outputs: { RDATA: output },
    }),
  },
];
