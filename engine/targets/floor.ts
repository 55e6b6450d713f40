/** A chip's tiles, numbered as in nextpnr's names of sites. */
export interface Grid {
  width: number;
  height: number;
  /** So many tiles along each edge hold pins and no logic. */
  margin: number;
  /** The columns and rows of RAM and DSP blocks. */
  blockColumns: number[];
  blockRows: number[];
  /** Whether the vendor draws row 0 at the bottom. */
  rowsRise: boolean;
  /** The pins of a block that lie in the row after its site's, as `type.pin`. */
  inNextRow?: RegExp;
}

/** A cell as nextpnr has packed it, with the number of the net on each pin that has one. */
export interface PackedPins {
  type: string;
  parameters: Record<string, string>;
  inputs: Record<string, number | undefined>;
  outputs: Record<string, number | undefined>;
}

/** What a cell asks of the logic tile that it lies in. */
export interface TileNeeds {
  /** Which of a slot's sites it takes. */
  layer: number;
  /** For each of `Floor.sharedBy`, a value on which it must agree with its neighbours, unless either has none. */
  shared: (string | undefined)[];
  /** The tile's wires that its own pins take, and those that it shares with the cells that agree with it. */
  inputs?: { own: number; shared: number };
  /** It begins or continues a carry chain. */
  isInChain: boolean;
  /** It belongs to a group that has to stay where nextpnr put it. */
  isFixed?: boolean;
}

/** A logic tile has so many slots, each with one site in every layer. */
export const SLOTS = 8;

/** One less than a power of two. */
export const NEAR = 3;

/** How a family's logic tiles are laid out and wired, as far as it takes to move packed cells among them. */
export interface Floor {
  grid(device: string): Grid;
  layers: number;
  /** The part of a site's name that follows its tile. */
  siteName(slot: number, layer: number): string;
  /** Undefined for a cell that does not lie in a logic tile. */
  needs(cell: PackedPins, isGlobal: (net: number) => boolean): TileNeeds | undefined;
  /** For each thing that neighbours share, the number of slots that do. */
  sharedBy: number[];
  /** The wires that lead into a tile, where they can run short. */
  tileInputs?: number;
  /** A chain fills a tile from its first slot, and goes on in the tile that lies so far away. */
  chain: { input: string; output: string; dx: number; dy: number };
  /** The input pins that only a neighbour can drive, besides a chain's. */
  directPins: RegExp;
  /** The input pins that enable and reset a flip-flop. */
  controlPins: { enable: string; reset: string };
  /** The buffer of a global net. */
  globalBuffer: { type: string; input: string };
  /** The flags with which nextpnr routes a design that it has packed before, and the files that those name. */
  resume: {
    flags: string[];
    /** Whether open pins are written as `x`. Otherwise nextpnr reads the design without them. */
    listsOpenPins?: boolean;
    /** Cells whose bitstream depends on what the packed design does not hold. A design with one is left to nextpnr. */
    exceptWith?: RegExp;
    files?: Record<string, string>;
  };
  /** About the least picoseconds that a wire takes between two tiles, on the chip that the family's delays are for. */
  wireDelay(dx: number, dy: number): number;
  /** The same over at most `NEAR` tiles each way, where it depends on the slot of the pin `from`. */
  nearDelay(dx: number, dy: number, slot: number, from: string, to: string): number;
  /** A LUT's pins, the fastest last, with the parameter that holds its table and what the wire to each pin adds. */
  lut: { pins: string[]; table: string; wireDelays: number[] };
}

export function isLogicTile({ width, height, margin, blockColumns, blockRows }: Grid, x: number, y: number): boolean {
  const isInside = x >= margin && y >= margin && x < width - margin && y < height - margin;
  return isInside && !blockColumns.includes(x) && !blockRows.includes(y);
}
