import type { HardCell } from '../../network/ports.ts';
import {
  ANY,
  type CellTiming,
  type ClockedPins,
  type HardCellModel,
  type PipelineStage,
  pipelined,
  through,
} from '../cell-model.ts';
import { numberOf, textOf } from '../parameters.ts';

/** In the simple dual-port mode, port A reads on the outputs of both ports, and port B writes from the inputs of both. */
function ramTiming(cell: Pick<HardCell, 'parameters'>): CellTiming {
  const isSimple = textOf(cell, 'RAM_MODE') === 'SDP';
  const timed = (pins: string, port: string, delay: number): ClockedPins => {
    const clock = port === 'A' ? 'CLKARDCLK' : 'CLKBWRCLK';
    const falling = numberOf(cell, `IS_${clock}_INVERTED`, 0) === 1;
    return { pins: new RegExp(`^${pins}`), clock: new RegExp(`^${clock}$`), delay, falling };
  };
  const clocked = ['A', 'B'].flatMap((port) => {
    const [reader, writer] = isSimple ? ['A', 'B'] : [port, port];
    return [
      timed(`DOP?${port}`, reader, numberOf(cell, `DO${reader}_REG`, 0) ? 882 : 2454),
      timed(`(REGCE|RSTRAM|RSTREG)${port}`, reader, 600),
      timed(`(DIP?|WE)${port}`, writer, 600),
      timed(`(ADDR|EN)${port}`, port, 600),
    ];
  });
  return { clocked };
}

/** From the times in Yosys's model of the block. A register is there unless its parameter says otherwise. */
function dspTiming(cell: Pick<HardCell, 'parameters'>): CellTiming {
  const has = (name: string): boolean => numberOf(cell, `${name}REG`, 1) > 0;
  const multiplies = textOf(cell, 'USE_MULT') !== 'NONE';
  const preAdder = textOf(cell, 'USE_DPORT') === 'TRUE' ? 983 : 0;
  const multiplier = multiplies ? 1300 : 0;
  const later = (extra: number): PipelineStage[] => [
    [multiplies && has('M'), 1416 + extra, 1671],
    [has('P'), 1441 + multiplier + extra, 329],
  ];
  const viaPreAdder = (first: string): PipelineStage[] => [
    [has(first), 254, 1632 + multiplier + preAdder],
    [preAdder && has('AD'), 1283, 2958],
    ...later(preAdder),
  ];
  const toAdder = (first: boolean): PipelineStage[] => [
    [first, 168, 1687],
    [has('P'), 1244, 329],
  ];
  const pins = {
    clock: /^CLK$/,
    controls: /^(CE|RST)/,
    outputs: /^(P|PCOUT|CARRY(CASC)?OUT|PATTERNB?DETECT|(OVER|UNDER)FLOW)$/,
    falling: numberOf(cell, 'IS_CLK_INVERTED', 0) === 1,
  };
  return pipelined(pins, 400, [
    { inputs: /^A(CIN)?$/, stages: viaPreAdder('A'), delay: 1523 + multiplier + preAdder },
    { inputs: /^B(CIN)?$/, stages: [[has('B'), 324, 1616 + multiplier], ...later(0)], delay: 1509 + multiplier },
    ...(preAdder ? [{ inputs: /^D$/, stages: viaPreAdder('D'), delay: 3717 }] : []),
    { inputs: /^PCIN$/, stages: toAdder(false), delay: 1325 },
    ...['C', 'OPMODE', 'ALUMODE', 'CARRYIN'].map((pin) => ({
      inputs: new RegExp(`^${pin}$`),
      stages: toAdder(has(pin)),
      delay: 1325,
    })),
  ]);
}

export const cellModels: HardCellModel[] = [
  { types: /^RAMB(18|36)E1$/, timing: ramTiming, idle: [{ pins: /^DIP?[AB]/, enables: [/^WE(A|BWE)$/] }] },
  {
    types: /^FIFO(18|36)E1$/,
    clocked: [
      { pins: /^(DOP?|(ALMOST)?EMPTY|RDCOUNT|RDERR)$/, clock: /^RDCLK$/, delay: 2454 },
      { pins: /^((ALMOST)?FULL|WRCOUNT|WRERR)$/, clock: /^WRCLK$/, delay: 1150 },
      { pins: /^(RDEN|REGCE|RSTREG)$/, clock: /^RDCLK$/, delay: 600 },
      { pins: /^(WREN|DIP?)$/, clock: /^WRCLK$/, delay: 600 },
    ],
  },
  {
    types: /^RAM\d+(M|X\d[SD])$/,
    clocked: [
      { pins: /^(DO.|[SD]PO|O\d?)$/, clock: /^WCLK$/, delay: 1150 },
      // The write address is also the address of one of the reads.
      { pins: /^(DI.|D\d?|WE|ADDRD|A\d?)$/, clock: /^WCLK$/, delay: 450 },
    ],
    paths: [
      ...['A', 'B', 'C', 'D'].map((port) => ({
        from: new RegExp(`^ADDR${port}$`),
        to: new RegExp(`^DO${port}$`),
        delay: 450,
      })),
      { from: /^A\d?$/, to: /^(SPO|O\d?)$/, delay: 450 },
      { from: /^DPRA\d?$/, to: /^DPO$/, delay: 450 },
    ],
    idle: [{ pins: /^(DI.|D)$/, enables: [/^WE$/] }],
    lutSites: 4,
  },
  {
    types: /^SRLC?(16|32)E?$/,
    clocked: [
      { pins: /^Q/, clock: /^CLK$/, delay: 1470 },
      { pins: /^(D|CE)$/, clock: /^CLK$/, delay: 170 },
    ],
    paths: [{ from: /^A\d?$/, to: /^Q$/, delay: 450 }],
    lutSites: 1,
  },
  {
    types: /^CARRY4$/,
    paths: [
      { from: /^CI$/, to: /^CO$/, delay: 114, dedicated: true },
      { from: /^CI$/, to: /^O$/, delay: 280, dedicated: true },
      { from: /^S$/, to: ANY, delay: 400, dedicated: true, ripples: true },
      { from: /^(DI|CYINIT)$/, to: ANY, delay: 400, ripples: true },
    ],
  },
  { types: /^DSP48E1$/, timing: dspTiming },
  through(/^(LUT[1-6]|INV)$/, 300, 1),
  through(/^(IBUF|OBUF|BUFG)$/, 0),
];
