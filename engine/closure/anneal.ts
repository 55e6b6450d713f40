import { range } from '../support/arrays.ts';
import { eventLoopTurn } from '../support/event-loop.ts';
import type { Random } from '../support/random.ts';
import { NEAR, SLOTS } from '../targets/floor.ts';
import { EMPTY, FIXED, type Layout } from './layout.ts';
import { PathWeights } from './path-weights.ts';
import { nearEntry, type PlacedWires } from './placed-wires.ts';

export interface Annealing {
  /** The first temperature. At 1, a move that adds a cell's share of all wire length is often taken. */
  heat: number;
  random: Random;
  signal?: AbortSignal;
}

const STEPS = 24;
const LAST_HEAT = 0.05;
/** A larger design needs more moves for each of its cells. */
const MOVES_PER_CELL = { least: 400, perCell: 3.2, most: 3000 };
/** The wires' weights are worked out again after so many moves for each cell. */
const MOVES_PER_WEIGHING = 2;
/** What the length of all wires costs at first, as a share of the period. */
const LENGTH_SHARE = 0.1;
/** The softness is the period divided by these, at a heat of 1 and at the last. No path may be longer than `most` times it. */
const SHARPNESS = { hot: 12, cold: 55, most: 300 };
/** The shares of moves that take a cell to one that it is wired to, and a whole tile along. A chain moves at only some of its turns. */
const CHANCES = { toNeighbour: 0.5, tile: 0.05, chain: 0.5 };

/**
 * Moves cells so that the clocks get faster, by simulated annealing. The cost is the smooth worst slack of
 * `PathWeights` as a share of the period, plus the length of all wires, which keeps the design routable.
 */
export class Annealer {
  private readonly layout: Layout;
  private readonly wires: PlacedWires;
  private readonly weights: PathWeights;
  private readonly movable: Int32Array;
  /** For each wire: what a tile of its length counts, exp(delay / softness) of that length, and what each unit of that costs. */
  private readonly lengthWeights: Float64Array;
  private readonly wireFactors: Float64Array;
  private readonly timeWeights: Float64Array;
  /** Each cell's routed wires lie between its entry in `starts` and the next, with the cells at their other ends. */
  private readonly starts: Int32Array;
  private readonly wiresOf: Int32Array;
  private readonly others: Int32Array;
  /** For each of those, what the pins add to the cell's row less the other's. */
  private readonly rows: Int8Array;
  /** The exponential of each entry of `PlacedWires.delays`. */
  private readonly factors: Float64Array;
  /** The move that is being weighed: pairs of runs of sites to exchange, and the cells in them with their new tiles. */
  private readonly exchanges: Int32Array;
  private exchangeCount = 0;
  private run = 0;
  private readonly moved: Int32Array;
  private movedCount = 0;
  private readonly newXs: Int32Array;
  private readonly newYs: Int32Array;
  private readonly newSlots: Int32Array;
  private lengthCost = 0;

  constructor(wires: PlacedWires) {
    const { graph, sources, sinks, isRouted } = (this.wires = wires);
    const { grid, xs, ys, slots, spans } = (this.layout = wires.layout);
    this.weights = new PathWeights(graph);
    this.movable = Int32Array.from(range(xs.length).filter((cell) => spans[cell] !== FIXED));
    // The readers of one net share much of their wire.
    this.lengthWeights = Float64Array.from(graph.wires, ({ from }, at) => isRouted[at] * graph.readers[from] ** -0.5);
    [this.wireFactors, this.timeWeights] = range(2).map(() => new Float64Array(sources.length));
    const ofCells = Array.from(xs, (): number[] => []);
    sources.forEach((source, at) => {
      if (isRouted[at] && source !== sinks[at]) for (const cell of [source, sinks[at]]) ofCells[cell].push(at);
    });
    this.starts = new Int32Array(ofCells.length + 1);
    ofCells.forEach(({ length }, cell) => (this.starts[cell + 1] = this.starts[cell] + length));
    this.wiresOf = Int32Array.from(ofCells.flat());
    this.others = Int32Array.from(ofCells.flatMap((own, cell) => own.map((at) => sources[at] + sinks[at] - cell)));
    this.rows = Int8Array.from(
      ofCells.flatMap((own, cell) => own.map((at) => (sources[at] === cell ? 1 : -1) * wires.rows[at])),
    );
    this.factors = new Float64Array(wires.delays.length);
    this.exchanges = new Int32Array(2 * Math.max(grid.width, grid.height));
    this.moved = new Int32Array(xs.length);
    [this.newXs, this.newYs, this.newSlots] = [xs.slice(), ys.slice(), slots.slice()];
  }

  async anneal({ heat, random, signal }: Annealing): Promise<void> {
    const { movable, weights, wires } = this;
    const { xs, ys, grid } = this.layout;
    const lengthOf = (wire: number): number =>
      1 +
      Math.abs(xs[wires.sources[wire]] - xs[wires.sinks[wire]]) +
      Math.abs(ys[wires.sources[wire]] - ys[wires.sinks[wire]]);
    this.lengthCost = LENGTH_SHARE / this.lengthWeights.reduce((sum, weight, wire) => sum + weight * lengthOf(wire), 1);
    const batch = MOVES_PER_WEIGHING * movable.length;
    const { least, perCell, most } = MOVES_PER_CELL;
    const moves = movable.length * Math.min(most, Math.max(least, perCell * movable.length));
    let reach = 2 + 4 * heat;
    for (let step = 0; step < STEPS && !signal?.aborted; step++) {
      wires.choosePins();
      const { ratio, period, longest } = wires.time();
      if (period === 0 || movable.length === 0) return;
      const level = heat * (LAST_HEAT / heat) ** (step / (STEPS - 1));
      const temperature = (level * LENGTH_SHARE) / movable.length;
      const sharpness = SHARPNESS.hot * (SHARPNESS.cold / SHARPNESS.hot) ** (Math.log(level) / Math.log(LAST_HEAT));
      const softness = Math.max(period / sharpness, longest / SHARPNESS.most);
      weights.soften(softness, (clock) => ratio * wires.asked(clock), wires.fixed);
      wires.delays.forEach((delay, at) => (this.factors[at] = Math.exp(Math.min(delay, period) / softness)));
      let [taken, tried] = [0, 0];
      for (; tried < moves / STEPS; tried += batch) {
        this.reweigh(softness / period);
        taken += this.moveCells(batch, temperature, Math.round(reach), random);
      }
      reach = Math.max(2, Math.min(grid.width, reach * (0.75 + taken / tried)));
      await eventLoopTurn();
    }
    wires.choosePins();
  }

  private reweigh(scale: number): void {
    const { wireFactors, timeWeights, factors, weights, wires } = this;
    for (let wire = 0; wire < wireFactors.length; wire++)
      wireFactors[wire] = wires.isRouted[wire] ? factors[wires.entryOf(wire)] : 1;
    const share = scale / weights.update(wireFactors);
    for (let wire = 0; wire < timeWeights.length; wire++) timeWeights[wire] = share * weights.slopes[wire];
  }

  /** Gives how many of the moves were taken. */
  private moveCells(count: number, temperature: number, reach: number, random: Random): number {
    const { layout, movable, starts, others, moved, newXs, newYs, newSlots } = this;
    const { xs, ys, slots } = layout;
    let taken = 0;
    for (let move = 0; move < count; move++) {
      const cell = movable[random.below(movable.length)];
      const wires = starts[cell + 1] - starts[cell];
      const isDrawn = wires > 0 && layout.chainStarts[cell] === EMPTY && random.chance(CHANCES.toNeighbour);
      const centre = isDrawn ? others[starts[cell] + random.below(wires)] : cell;
      const radius = isDrawn ? 1 : reach;
      const dx = xs[centre] - xs[cell] + random.below(2 * radius + 1) - radius;
      const dy = ys[centre] - ys[cell] + random.below(2 * radius + 1) - radius;
      this.exchangeCount = this.movedCount = 0;
      const isWhole = layout.spans[cell] === SLOTS || random.chance(CHANCES.tile);
      if (layout.spans[cell] === SLOTS && !random.chance(CHANCES.chain)) continue;
      const isPossible = isWhole
        ? this.proposeTiles(cell, dx, dy)
        : this.proposeSlots(cell, dx, dy, random.below(SLOTS));
      if (isPossible) {
        const change = this.change();
        if (
          (change <= 0 || (change < 12 * temperature && random.fraction() < Math.exp(-change / temperature))) &&
          this.commit()
        )
          taken++;
      }
      for (let at = 0; at < this.movedCount; at++) {
        newXs[moved[at]] = xs[moved[at]];
        newYs[moved[at]] = ys[moved[at]];
        newSlots[moved[at]] = slots[moved[at]];
      }
    }
    return taken;
  }

  /** Exchanges a cell's site, or the least run of slots that breaks up no group, with one in another tile. */
  private proposeSlots(cell: number, dx: number, dy: number, slot: number): boolean {
    const { layout } = this;
    const { occupants, spans, floor } = layout;
    const first = layout.siteAt(layout.xs[cell] + dx, layout.ys[cell] + dy, slot);
    if (first === EMPTY) return false;
    let here = layout.sites[cell];
    let there = first + layout.layers[cell];
    let run = 1;
    for (let needed = 1; ; run = needed) {
      here -= here % run;
      there -= there % run;
      for (let at = 0; at < run; at++) {
        if (occupants[here + at] !== EMPTY) needed = Math.max(needed, spans[occupants[here + at]] * floor.layers);
        if (occupants[there + at] !== EMPTY) needed = Math.max(needed, spans[occupants[there + at]] * floor.layers);
      }
      if (needed >= layout.sitesPerTile) return false;
      if (needed === run) break;
    }
    if (here === there) return false;
    const slots = ((there % layout.sitesPerTile) - (here % layout.sitesPerTile)) / floor.layers;
    this.run = run;
    this.exchanges[this.exchangeCount++] = here;
    this.exchanges[this.exchangeCount++] = there;
    this.shift(here, dx, dy, slots);
    this.shift(there, -dx, -dy, -slots);
    return true;
  }

  /** Moves a cell's whole tile, or all the tiles of its chain. The tiles in the way take the places that are left. */
  private proposeTiles(cell: number, dx: number, dy: number): boolean {
    if (dx === 0 && dy === 0) return false;
    const { layout } = this;
    const { occupants, chainStarts, chainTiles, sitesPerTile, spans } = layout;
    const { dx: stepX, dy: stepY } = layout.floor.chain;
    const start = chainStarts[cell] === EMPTY ? cell : chainStarts[cell];
    const tiles = Math.max(1, chainTiles[cell]);
    // A chain that slides along itself overlaps its old place.
    const slide = dx * stepY === dy * stepX ? dx + dy : tiles;
    this.run = sitesPerTile;
    for (let count = 0; count < tiles; count++) {
      const tile = slide > 0 ? tiles - 1 - count : count;
      const x = layout.xs[start] + tile * stepX;
      const y = layout.ys[start] + tile * stepY;
      const here = layout.siteAt(x, y, 0);
      const there = layout.siteAt(x + dx, y + dy, 0);
      if (there === EMPTY) return false;
      for (let at = 0; at < 2 * sitesPerTile; at++) {
        const other = occupants[at < sitesPerTile ? here + at : there + at - sitesPerTile];
        if (other !== EMPTY && (spans[other] === FIXED || (chainTiles[other] > 1 && chainStarts[other] !== start)))
          return false;
      }
      this.exchanges[this.exchangeCount++] = here;
      this.exchanges[this.exchangeCount++] = there;
      this.shift(here, dx, dy, 0);
      const back = Math.ceil((tiles - count) / Math.abs(slide));
      if (count < Math.abs(slide)) this.shift(there, -back * dx, -back * dy, 0);
    }
    return true;
  }

  private shift(first: number, dx: number, dy: number, slots: number): void {
    const { occupants } = this.layout;
    for (let site = first; site < first + this.run; site++) {
      const cell = occupants[site];
      if (cell === EMPTY) continue;
      this.moved[this.movedCount++] = cell;
      this.newXs[cell] += dx;
      this.newYs[cell] += dy;
      this.newSlots[cell] += slots;
    }
  }

  /** What the proposed move adds to the cost. */
  private change(): number {
    const { starts, wiresOf, others, rows, newXs, newYs, newSlots, factors, timeWeights, lengthWeights } = this;
    const { xs, ys, slots, grid } = this.layout;
    const { sources, nearTables } = this.wires;
    const { width } = grid;
    let time = 0;
    let length = 0;
    for (let at = 0; at < this.movedCount; at++) {
      const cell = this.moved[at];
      for (let entry = starts[cell]; entry < starts[cell + 1]; entry++) {
        const other = others[entry];
        const oldX = Math.abs(xs[cell] - xs[other]);
        const oldY = Math.abs(ys[cell] - ys[other] + rows[entry]);
        const newX = Math.abs(newXs[cell] - newXs[other]);
        const newY = Math.abs(newYs[cell] - newYs[other] + rows[entry]);
        const wire = wiresOf[entry];
        const before =
          (oldX | oldY) > NEAR ? oldY * width + oldX : nearTables[wire] + nearEntry(slots[sources[wire]], oldX, oldY);
        const after =
          (newX | newY) > NEAR
            ? newY * width + newX
            : nearTables[wire] + nearEntry(newSlots[sources[wire]], newX, newY);
        time += timeWeights[wire] * (factors[after] - factors[before]);
        length += lengthWeights[wire] * (newX + newY - oldX - oldY);
      }
    }
    return time + this.lengthCost * length;
  }

  /** Makes the proposed move, unless it brings cells together that cannot share a tile. */
  private commit(): boolean {
    const { layout, exchanges } = this;
    for (let at = 0; at < this.exchangeCount; at += 2) this.exchange(exchanges[at], exchanges[at + 1]);
    if (this.run === layout.sitesPerTile || (layout.isLegal(exchanges[1]) && layout.isLegal(exchanges[0]))) return true;
    this.exchange(exchanges[0], exchanges[1]);
    return false;
  }

  private exchange(here: number, there: number): void {
    const { layout } = this;
    for (let at = 0; at < this.run; at++) {
      const cell = layout.occupants[here + at];
      layout.put(layout.occupants[there + at], here + at);
      layout.put(cell, there + at);
    }
  }
}
