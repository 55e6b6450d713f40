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

export const ANY = /./;
export const through = (types: RegExp, delay: number, lutSites = 0): HardCellModel => ({
  types,
  paths: [{ from: ANY, to: ANY, delay }],
  lutSites,
});

/** Block RAM with two ports, whose pins end or go on with the port's letter. */
export function twoPorts(types: RegExp, outputDelay: number, setup: number, idle: IdlePins[]): HardCellModel {
  const clocked = ['A', 'B'].flatMap((port): ClockedPins[] => {
    const clock = new RegExp(`^CLK${port}`);
    return [
      { pins: new RegExp(`^DOP?${port}`), clock, delay: outputDelay },
      { pins: new RegExp(`^(DIP?|ADDR|AD|WE|WRE|CE|EN)${port}`), clock, delay: setup },
    ];
  });
  return { types, clocked, idle };
}
