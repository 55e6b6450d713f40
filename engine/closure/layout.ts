import { range } from '../support/arrays.ts';
import { type Floor, type Grid, isLogicTile, SLOTS } from '../targets/floor.ts';
import type { PackedDesign, Spot } from './packed-design.ts';

/** What `Layout.spans` has for a cell that stays where it is. */
export const FIXED = 2 * SLOTS;
export const EMPTY = -1;

/**
 * Where each cell of a packed design lies. The sites of the logic tiles are numbered by tile, then slot, then layer, so
 * that a run of slots is a run of sites.
 */
export class Layout {
  readonly grid: Grid;
  readonly floor: Floor;
  readonly sitesPerTile: number;
  /** For each tile, 1 if it holds logic. */
  readonly isLogic: Uint8Array;
  /** The cell on each site. */
  readonly occupants: Int32Array;
  /** For each cell, its tile's column and row, its slot and its site. One outside the logic tiles has no site. */
  readonly xs: Int32Array;
  readonly ys: Int32Array;
  readonly slots: Int32Array;
  readonly sites: Int32Array;
  /** For each cell, the run of slots that has to move with it: 0 where it can leave even its slot's other layer behind. */
  readonly spans: Uint8Array;
  /** For a cell in a chain, the chain's first cell and the number of its tiles. */
  readonly chainStarts: Int32Array;
  readonly chainTiles: Int32Array;
  /** For each cell, its layer, or `EMPTY` if it is no logic. */
  readonly layers: Int8Array;
  /** For each thing that neighbours share, a number for each cell's value, or 0. */
  private readonly shared: Int32Array[];
  private readonly ownInputs: Uint8Array;
  private readonly sharedInputs: Uint8Array;

  constructor(design: PackedDesign, floor: Floor, grid: Grid) {
    const { length } = design.cells;
    const tiles = grid.width * grid.height;
    [this.floor, this.grid, this.sitesPerTile] = [floor, grid, SLOTS * floor.layers];
    this.isLogic = Uint8Array.from(range(tiles), (tile) =>
      Number(isLogicTile(grid, tile % grid.width, Math.floor(tile / grid.width))),
    );
    this.occupants = new Int32Array(tiles * this.sitesPerTile).fill(EMPTY);
    [this.xs, this.ys, this.slots, this.chainTiles] = range(4).map(() => new Int32Array(length));
    [this.sites, this.chainStarts] = range(2).map(() => new Int32Array(length).fill(EMPTY));
    [this.spans, this.ownInputs, this.sharedInputs] = range(3).map(() => new Uint8Array(length));
    this.layers = new Int8Array(length).fill(EMPTY);
    this.shared = floor.sharedBy.map(() => new Int32Array(length));
    const isGlobal = (net: number): boolean =>
      design.cells[design.netOf(net).driver?.cell ?? -1]?.type === floor.globalBuffer.type;
    const numbers = new Map<string, number>();
    design.cells.forEach((packed, cell) => {
      const needs = floor.needs(packed, isGlobal);
      if (!needs || needs.isFixed || packed.site !== undefined) this.spans[cell] = FIXED;
      if (!needs) return;
      this.layers[cell] = needs.layer;
      if (needs.isInChain) this.chainStarts[cell] = cell;
      [this.ownInputs[cell], this.sharedInputs[cell]] = [needs.inputs?.own ?? 0, needs.inputs?.shared ?? 0];
      needs.shared.forEach((value, at) => {
        if (value !== undefined && !numbers.has(value)) numbers.set(value, numbers.size + 1);
        if (value !== undefined) this.shared[at][cell] = numbers.get(value) ?? 0;
      });
    });
  }

  /** The first site of a slot, or `EMPTY` where there is no logic tile. */
  siteAt(x: number, y: number, slot: number): number {
    const { width, height } = this.grid;
    if (x < 0 || y < 0 || x >= width || y >= height || !this.isLogic[y * width + x]) return EMPTY;
    return (y * width + x) * this.sitesPerTile + slot * this.floor.layers;
  }

  spotOf(cell: number): Spot {
    return { x: this.xs[cell], y: this.ys[cell], slot: this.slots[cell] };
  }

  /** As nextpnr names it. */
  siteNameOf(cell: number): string {
    const { x, y, slot } = this.spotOf(cell);
    return `X${x}/Y${y}/${this.floor.siteName(slot, this.layers[cell])}`;
  }

  /** Puts a cell, or none, on a site. It does not clear the cell's last site. */
  put(cell: number, site: number): void {
    this.occupants[site] = cell;
    if (cell === EMPTY) return;
    const tile = (site / this.sitesPerTile) | 0;
    this.sites[cell] = site;
    this.slots[cell] = ((site - tile * this.sitesPerTile) / this.floor.layers) | 0;
    this.ys[cell] = (tile / this.grid.width) | 0;
    this.xs[cell] = tile - this.ys[cell] * this.grid.width;
  }

  /** Whether the cells in the tile of a site can lie together. */
  isLegal(site: number): boolean {
    const { occupants, sitesPerTile, floor } = this;
    const first = site - (site % sitesPerTile);
    const end = first + sitesPerTile;
    for (let rule = 0; rule < this.shared.length; rule++) {
      const values = this.shared[rule];
      const run = floor.sharedBy[rule] * floor.layers;
      for (let start = first; start < end; start += run) {
        let agreed = 0;
        for (let at = start; at < start + run; at++) {
          const value = occupants[at] === EMPTY ? 0 : values[occupants[at]];
          if (value !== 0 && agreed !== 0 && value !== agreed) return false;
          agreed ||= value;
        }
      }
    }
    if (floor.tileInputs === undefined) return true;
    let own = 0;
    let shared = 0;
    for (let at = first; at < end; at++) {
      if (occupants[at] === EMPTY) continue;
      own += this.ownInputs[occupants[at]];
      shared = Math.max(shared, this.sharedInputs[occupants[at]]);
    }
    return own + shared <= floor.tileInputs;
  }
}
