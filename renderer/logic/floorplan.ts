import type { ChipView, TimingPath } from '../api/types.ts';
import type { NetlistGraph, Node } from './netlist-graph.ts';

/** In tiles, from the top left of the drawing. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The cells of one colour. */
export interface CellGroup {
  /** Positions among the netlist's modules. The last group has all those with few cells, and the cells of none. */
  modules: number[];
  cells: number[];
}

/** So many modules can be told apart by colour. */
const MOST_COLOURS = 10;
/** The room between two tiles, and between two cells of a tile. */
const GAP = { tile: 0.1, cell: 0.03 };

const rounded = (value: number): number => Math.round(1000 * value) / 1000;

/** An SVG path of rectangles. */
export function outlineOf(boxes: readonly Box[]): string {
  return boxes
    .map(
      ({ x, y, width, height }) =>
        `M${rounded(x)} ${rounded(y)}h${rounded(width)}v${rounded(height)}h${-rounded(width)}z`,
    )
    .join('');
}

/** The shapes of a placed design, and what ties them to its netlist. Cells go by their positions in the chip's list. */
export class Floorplan {
  readonly chip: ChipView;
  readonly boxes: Box[];
  /** For each cell, the nodes that it holds. A LUT comes before its flip-flop. */
  readonly nodes: Node[][];
  readonly groups: CellGroup[];
  readonly #graph: NetlistGraph;
  readonly #cellsOfNodes = new Map<Node, number[]>();
  readonly #cellsOfSignals = new Map<Node, number>();

  constructor(chip: ChipView, graph: NetlistGraph) {
    this.chip = chip;
    this.#graph = graph;
    this.boxes = this.#boxesOfCells();
    this.nodes = chip.cells.map(({ signals, block }, cell) => {
      for (const signal of signals) this.#cellsOfSignals.set(signal, cell);
      const own = new Set([
        ...signals.map((signal) => graph.shownAs(signal)),
        ...(block === undefined ? [] : [graph.firstBlock + block]),
      ]);
      for (const node of own) this.#cellsOfNodes.set(node, [...this.cellsOf(node), cell]);
      return [...own].sort((a, b) => a - b);
    });
    const byModule = new Map<number | undefined, number[]>();
    chip.cells.forEach((_, cell) => {
      const module = this.moduleOf(cell);
      if (!byModule.get(module)?.push(cell)) byModule.set(module, [cell]);
    });
    const ranked = [...byModule.keys()].filter((module) => module !== undefined);
    const cellsIn = (module: number | undefined): number[] => byModule.get(module) ?? [];
    ranked.sort((a, b) => cellsIn(b).length - cellsIn(a).length);
    const rest = ranked.splice(MOST_COLOURS);
    this.groups = [
      ...ranked.map((module) => ({ modules: [module], cells: cellsIn(module) })),
      { modules: rest, cells: [...rest, undefined].flatMap(cellsIn) },
    ];
  }

  /** The tiles of logic, and those of RAM and DSP blocks. */
  get tiles(): { logic: Box[]; blocks: Box[] } {
    const { width, height, margin, blockColumns, blockRows } = this.chip;
    const tiles = { logic: [] as Box[], blocks: [] as Box[] };
    for (let x = margin; x < width - margin; x++) {
      for (let y = margin; y < height - margin; y++)
        tiles[blockColumns.includes(x) || blockRows.includes(y) ? 'blocks' : 'logic'].push(this.#tileAt(x, y));
    }
    return tiles;
  }

  /** Around the logic of the design. Constants lie anywhere, and do not count. */
  get used(): Box {
    const boxes = this.boxes.filter(
      (_, cell) => this.chip.cells[cell].place !== undefined && this.nodes[cell].length > 0,
    );
    const spanOf = (key: 'x' | 'y', size: number): [number, number] =>
      boxes.length === 0
        ? [0, size]
        : [
            boxes.reduce((least, box) => Math.min(least, box[key]), size) - 1,
            boxes.reduce((most, box) => Math.max(most, box[key]), 0) + 2,
          ];
    const [[x, right], [y, bottom]] = [spanOf('x', this.chip.width), spanOf('y', this.chip.height)];
    return { x, y, width: right - x, height: bottom - y };
  }

  cellsOf(node: Node | undefined): number[] {
    return this.#cellsOfNodes.get(node ?? -1) ?? [];
  }

  /** A cell with a LUT counts for that LUT's module, as it does in Area. */
  moduleOf(cell: number): number | undefined {
    return this.nodes[cell].flatMap((node) => this.#graph.origin(node)?.module ?? [])[0];
  }

  /** The cell at a point, or the nearest one within half a tile. */
  cellAt(x: number, y: number): number | undefined {
    let nearest: { cell?: number; distance: number } = { distance: 0.5 };
    this.boxes.forEach((box, cell) => {
      const distance = Math.hypot(
        Math.max(0, box.x - x, x - box.x - box.width),
        Math.max(0, box.y - y, y - box.y - box.height),
      );
      if (distance < nearest.distance) nearest = { cell, distance };
    });
    return nearest.cell;
  }

  /** The middles of the cells that a path runs through. */
  pointsOf({ hops }: TimingPath, end: number): [number, number][] {
    const cells = [...hops.flatMap(({ signal }) => this.#cellsOfSignals.get(signal) ?? []), ...(end < 0 ? [] : [end])];
    return cells
      .filter((cell, at) => cell !== cells[at - 1])
      .map((cell) => this.boxes[cell])
      .map(({ x, y, width, height }) => [rounded(x + width / 2), rounded(y + height / 2)]);
  }

  #tileAt(x: number, y: number): Box {
    const size = 1 - GAP.tile;
    return {
      x: x + GAP.tile / 2,
      y: (this.chip.rowsRise ? this.chip.height - 1 - y : y) + GAP.tile / 2,
      width: size,
      height: size,
    };
  }

  /** Logic fills its tile by rows. Other cells that share a tile lie side by side. */
  #boxesOfCells(): Box[] {
    const { cells, places, rowsRise } = this.chip;
    const columns = 2 ** Math.floor(Math.log2(places) / 2);
    const rows = Math.ceil(places / columns);
    const others = new Map<string, number[]>();
    cells.forEach(({ x, y, place }, cell) => {
      if (place === undefined) others.set(`${x} ${y}`, [...(others.get(`${x} ${y}`) ?? []), cell]);
    });
    return cells.map(({ x, y, place }, cell) => {
      const tile = this.#tileAt(x, y);
      const beside = others.get(`${x} ${y}`) ?? [];
      const row = Math.floor((place ?? 0) / columns);
      const [across, down, left, top] =
        place === undefined
          ? [beside.length, 1, beside.indexOf(cell), 0]
          : [columns, rows, place % columns, rowsRise ? rows - 1 - row : row];
      const [width, height] = [(tile.width + GAP.cell) / across, (tile.height + GAP.cell) / down];
      return { x: tile.x + left * width, y: tile.y + top * height, width: width - GAP.cell, height: height - GAP.cell };
    });
  }
}
