import type { Family, HardCell } from '../network/ports.ts';

/** Pins that a clock times, with the delay from the clock to each output or the set-up time of each input. */
interface ClockedPins {
  pins: RegExp;
  clock: RegExp;
  delay: number;
}

/** Every input that matches `from` leads to every output that matches `to`. */
export interface Path {
  from: RegExp;
  to: RegExp;
  delay: number;
  /** Whether it comes from the cell before on a wire of its own, and not through the general routing. */
  dedicated?: boolean;
  /** On buses: a bit leads only to the same bit and to higher ones. */
  ripples?: boolean;
}

/** The cell looks at `pins` only while, for each of `enables`, some bit of the pins that match it is 1. */
interface IdlePins {
  pins: RegExp;
  enables: RegExp[];
}

/** What we know of some of a family's primitives. Delays are in picoseconds. */
export interface HardCellModel {
  types: RegExp;
  /** The first that matches a pin counts. */
  clocked?: ClockedPins[];
  paths?: Path[];
  idle?: IdlePins[];
  /** The LUTs' places that it takes. */
  lutSites?: number;
}

const ANY = /./;
const through = (types: RegExp, delay: number, lutSites = 0): HardCellModel => ({
  types,
  paths: [{ from: ANY, to: ANY, delay }],
  lutSites,
});

/** Block RAM with two ports, whose pins end or go on with the port's letter. */
function twoPorts(types: RegExp, outputDelay: number, setup: number, idle: IdlePins[]): HardCellModel {
  const clocked = ['A', 'B'].flatMap((port): ClockedPins[] => {
    const clock = new RegExp(`^CLK${port}`);
    return [
      { pins: new RegExp(`^DOP?${port}`), clock, delay: outputDelay },
      { pins: new RegExp(`^(DIP?|ADDR|AD|WE|WRE|CE|EN)${port}`), clock, delay: setup },
    ];
  });
  return { types, clocked, idle };
}

const MODELS: Record<Family, HardCellModel[]> = {
  ice40: [
    {
      types: /^SB_RAM40_4K/,
      clocked: [
        { pins: /^RDATA/, clock: /^RCLKN?$/, delay: 2146 },
        { pins: /^(RADDR|RE|RCLKE)$/, clock: /^RCLKN?$/, delay: 100 },
        { pins: /^(WADDR|WDATA|MASK|WE|WCLKE)$/, clock: /^WCLKN?$/, delay: 100 },
      ],
      idle: [
        { pins: /^(WADDR|WDATA|MASK)$/, enables: [/^WE$/, /^WCLKE$/] },
        { pins: /^RADDR$/, enables: [/^RE$/, /^RCLKE$/] },
      ],
    },
    {
      types: /^SB_SPRAM256KA$/,
      clocked: [
        { pins: /^DATAOUT$/, clock: /^CLOCK$/, delay: 660 },
        { pins: /^(ADDRESS|DATAIN|MASKWREN|WREN|CHIPSELECT)$/, clock: /^CLOCK$/, delay: 100 },
      ],
      idle: [{ pins: /^(DATAIN|MASKWREN)$/, enables: [/^WREN$/, /^CHIPSELECT$/] }],
    },
    {
      types: /^SB_MAC16$/,
      clocked: [
        { pins: /^O$/, clock: /^CLK$/, delay: 800 },
        { pins: /^[ABCD]$/, clock: /^CLK$/, delay: 100 },
      ],
    },
    {
      types: /^SB_CARRY$/,
      paths: [
        { from: /^CI$/, to: ANY, delay: 150, dedicated: true },
        { from: /^I/, to: ANY, delay: 245 },
      ],
    },
    through(/^SB_LUT4$/, 380, 1),
    through(/^SB_GB$/, 617),
  ],
  ecp5: [
    twoPorts(/^DP16KD$/, 5830, 250, [
      { pins: /^DIA/, enables: [/^WE[AB]$/] },
      { pins: /^DIB/, enables: [/^WE[AB]$/] },
    ]),
    {
      types: /^TRELLIS_DPR16X4$/,
      clocked: [
        { pins: /^DO$/, clock: /^WCK$/, delay: 900 },
        { pins: /^(DI|WAD|WRE)$/, clock: /^WCK$/, delay: 100 },
      ],
      paths: [{ from: /^RAD$/, to: ANY, delay: 300 }],
      idle: [{ pins: /^(DI|WAD)$/, enables: [/^WRE$/] }],
      lutSites: 6,
    },
    {
      types: /^CCU2C$/,
      paths: [
        { from: /^CIN$/, to: /^COUT$/, delay: 43, dedicated: true },
        { from: /^CIN$/, to: /^S/, delay: 265, dedicated: true },
        { from: /^[A-D]0$/, to: /^S0$/, delay: 379 },
        { from: /^[A-D][01]$/, to: /^(S1|COUT)$/, delay: 500 },
      ],
      lutSites: 2,
    },
    through(/^MULT18X18D$/, 3930),
    through(/^LUT4$/, 300, 1),
  ],
  xilinx7: [
    twoPorts(/^RAMB(18|36)E1$/, 2454, 600, [{ pins: /^DIP?[AB]/, enables: [/^WE(A|BWE)$/] }]),
    {
      types: /^RAM(32|64|128|256)(M|X1[SD])$/,
      clocked: [
        { pins: /^(DO.|[SD]PO|O)$/, clock: /^WCLK$/, delay: 1150 },
        { pins: /^(DI.|D|WE)$/, clock: /^WCLK$/, delay: 450 },
      ],
      paths: [{ from: /^(ADDR.|A\d?|DPRA\d?)$/, to: ANY, delay: 450 }],
      idle: [{ pins: /^(DI.|D)$/, enables: [/^WE$/] }],
      lutSites: 4,
    },
    {
      types: /^SRLC?(16|32)E$/,
      clocked: [
        { pins: /^Q/, clock: /^CLK$/, delay: 1470 },
        { pins: /^(D|CE)$/, clock: /^CLK$/, delay: 170 },
      ],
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
    {
      types: /^DSP48E1$/,
      clocked: [
        { pins: /^P$/, clock: /^CLK$/, delay: 1700 },
        { pins: /^[ABCD]$/, clock: /^CLK$/, delay: 1400 },
      ],
    },
    through(/^(LUT[1-6]|INV)$/, 300, 1),
    through(/^(IBUF|OBUF|BUFG)$/, 0),
  ],
  gowin: [
    twoPorts(/^S?DP(X9)?B$/, 3500, 300, []),
    {
      types: /^SP(X9)?$/,
      clocked: [
        { pins: /^DO$/, clock: /^CLK$/, delay: 3500 },
        { pins: /^(DI|AD|WRE|CE)$/, clock: /^CLK$/, delay: 300 },
      ],
      idle: [{ pins: /^DI$/, enables: [/^WRE$/] }],
    },
    {
      types: /^RAM16SDP[124]$/,
      clocked: [
        { pins: /^DO$/, clock: /^CLK$/, delay: 570 },
        { pins: /^(DI|WAD|WRE)$/, clock: /^CLK$/, delay: 60 },
      ],
      paths: [{ from: /^RAD$/, to: ANY, delay: 400 }],
      idle: [{ pins: /^(DI|WAD)$/, enables: [/^WRE$/] }],
      lutSites: 6,
    },
    {
      types: /^ALU$/,
      paths: [
        { from: /^CIN$/, to: /^COUT$/, delay: 49, dedicated: true },
        { from: /^CIN$/, to: /^SUM$/, delay: 694, dedicated: true },
        { from: /^I/, to: ANY, delay: 1010 },
      ],
      lutSites: 1,
    },
    through(/^MULT\d+X\d+$/, 4000),
    through(/^LUT[1-4]$/, 900, 1),
    through(/^(IBUF|OBUF)$/, 0),
  ],
};

/** Undefined for a cell that we know nothing of. Its pins are then timed as the design's ports are. */
export function modelOf({ type }: Pick<HardCell, 'type'>, family: string): HardCellModel | undefined {
  return (MODELS[family as Family] as HardCellModel[] | undefined)?.find(({ types }) => types.test(type));
}
