import { range } from '../../support/arrays.ts';
import { type LineCell, tied } from '../line-cells.ts';

export const lineCells: LineCell[] = [
  {
    kind: 'shift',
    depth: 32,
    width: 1,
    levels: 2,
    instance: ({ clock, enable, data, output, stages }) => ({
      type: 'SRLC32E',
      parameters: { INIT: range(32).reduce((text, stage) => `${Number(stages[stage] ?? false)}${text}`, '') },
      inputs: {
        CLK: [clock],
        CE: [enable],
        A: range(5).map((bit) => (((stages.length - 1) >> bit) & 1 ? '1' : '0')),
        D: data,
      },
      outputs: { Q: output },
    }),
  },
  {
    kind: 'blockRam',
    depth: 1024,
    width: 18,
    levels: 4,
    instance: ({ clock, enable, write, read, data, output }) => ({
      type: 'RAMB18E1',
      parameters: {
        RAM_MODE: 'TDP',
        WRITE_WIDTH_A: 18,
        READ_WIDTH_A: 0,
        WRITE_WIDTH_B: 0,
        READ_WIDTH_B: 18,
        WRITE_MODE_A: 'READ_FIRST',
        WRITE_MODE_B: 'READ_FIRST',
        DOA_REG: 0,
        DOB_REG: 0,
      },
      inputs: {
        CLKARDCLK: [clock],
        ENARDEN: ['1'],
        WEA: [enable, enable],
        ADDRARDADDR: [...tied('0', 4), ...write],
        DIADI: data.slice(0, 16),
        DIPADIP: data.slice(16),
        CLKBWRCLK: [clock],
        ENBWREN: [enable],
        WEBWE: tied('0', 4),
        ADDRBWRADDR: [...tied('0', 4), ...read],
        ...Object.fromEntries(
          ['REGCEAREGCE', 'REGCEB', 'RSTRAMARSTRAM', 'RSTRAMB', 'RSTREGARSTREG', 'RSTREGB'].map((pin) => [
            pin,
            tied('0'),
          ]),
        ),
      },
      outputs: { DOBDO: output.slice(0, 16), DOPBDOP: output.slice(16) },
    }),
  },
];
