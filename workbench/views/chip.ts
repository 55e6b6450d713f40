import { spotOf } from '../../engine/closure/packed-design.ts';
import { hardCellOf } from '../../engine/closure/routed-design.ts';
import { deviceNamed } from '../../engine/targets/devices.ts';
import { SLOTS } from '../../engine/targets/floor.ts';
import { TARGETS } from '../../engine/targets/targets.ts';
import { clockTimings } from '../../engine/timing/report.ts';
import type { ChipCell, ChipView } from '../api.ts';
import { WORST_PATHS } from '../limits.ts';
import type { Placement } from '../placement.ts';

/** Where a family's tiles are not known, the chip is as large as its cells show, and a tile lists its cells in any order. */
export function chipViewOf({ design, figures, routes }: Placement, device: string): ChipView | undefined {
  if (!routes) return undefined;
  const { floor } = TARGETS[deviceNamed(device).family];
  const { latches, hardCells = [] } = design.ports;
  const filled = new Map<string, number>();
  const cells = routes.packed.cells.map((cell, at): ChipCell => {
    const { x = 0, y = 0, slot = 0 } = spotOf(cell.site, floor) ?? {};
    const count = filled.get(`${x} ${y}`) ?? 0;
    filled.set(`${x} ${y}`, count + 1);
    const layer = floor?.needs(cell, () => false)?.layer;
    const hard = hardCellOf(hardCells, cell);
    return {
      ...{ name: cell.name, type: cell.type, x, y, signals: routes.signals[at] },
      place: !floor ? count : layer === undefined ? undefined : slot * floor.layers + layer,
      block: hard && latches.length + hardCells.indexOf(hard),
    };
  });
  const most = (values: Iterable<number>): number => [...values].reduce((a, b) => Math.max(a, b), 0);
  const grid = floor?.grid(device) ?? {
    ...{ width: most(cells.map(({ x }) => x)) + 1, height: most(cells.map(({ y }) => y)) + 1 },
    ...{ margin: 0, blockColumns: [], blockRows: [], rowsRise: false },
  };
  const ends = new Map(routes.graph.endpoints.map(({ name, cell }) => [name, cell]));
  const timing = clockTimings(routes.graph, WORST_PATHS).flatMap((clock) => {
    const placed = figures.clocks.find(({ name }) => name === clock.clock);
    return placed
      ? { ...clock, target: placed.target, endCells: clock.paths.map(({ end }) => ends.get(end) ?? -1) }
      : [];
  });
  return { ...grid, places: floor ? SLOTS * floor.layers : most(filled.values()), cells, timing };
}
