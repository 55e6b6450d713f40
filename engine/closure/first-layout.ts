import { groupBy, range } from '../support/arrays.ts';
import { linked } from '../targets/chains.ts';
import { type Floor, type Grid, SLOTS } from '../targets/floor.ts';
import { EMPTY, FIXED, Layout } from './layout.ts';
import { type PackedDesign, type Spot, spotOf } from './packed-design.ts';

/** Where a cell is wanted. One that lay there before goes ahead of a new one. */
export interface Wish extends Spot {
  isNew?: boolean;
}

/** Cells that lie at set distances from each other. Their slots count from the group's first, on through further tiles. */
interface Group {
  members: { cell: number; slot: number }[];
  /** The group's first slot is a multiple of this. */
  span: number;
  wish: Wish;
}

/** For each cell, the cell that follows it in its chain, and one cell that stands for all that direct wires join it to. */
function linksOf(design: PackedDesign, { floor, layers }: Layout): { before: number[]; leaders: number[] } {
  const [before, leaders] = [design.cells.map(() => EMPTY), range(design.cells.length)];
  const leaderOf = (cell: number): number => {
    while (leaders[cell] !== cell) cell = leaders[cell] = leaders[leaders[cell]];
    return cell;
  };
  design.cells.forEach(({ inputs }, cell) => {
    for (const [pin, net] of layers[cell] === EMPTY ? [] : Object.entries(inputs)) {
      const { driver } = design.netOf(net);
      if (!driver || layers[driver.cell] === EMPTY) continue;
      if (driver.pin === floor.chain.output) before[cell] = driver.cell;
      else if (!floor.directPins.test(pin)) continue;
      leaders[leaderOf(cell)] = leaderOf(driver.cell);
    }
  });
  return { before, leaders: leaders.map((_, cell) => leaderOf(cell)) };
}

function groupsOf(design: PackedDesign, layout: Layout, wishes: readonly (Wish | undefined)[]): Group[] {
  const { floor, grid, layers, chainStarts, spans } = layout;
  const { before, leaders } = linksOf(design, layout);
  const logic = range(design.cells.length).filter((cell) => layers[cell] !== EMPTY);
  const driverOf = (cell: number): number => {
    const [, net] = Object.entries(design.cells[cell].inputs).find(([pin]) => floor.directPins.test(pin)) ?? [];
    return design.netOf(net).driver?.cell ?? cell;
  };
  return [...groupBy(logic, (cell) => leaders[cell]).values()].map((cells) => {
    // A cell of an upper layer lies in the slot of the one that drives it directly.
    const lowest = cells.length === 1 ? cells : cells.filter((cell) => layers[cell] === 0);
    const isChain = cells.some((cell) => chainStarts[cell] !== EMPTY);
    const ordered = isChain
      ? linked(lowest, (cell) => (before[cell] === EMPTY ? undefined : before[cell])).flat()
      : lowest;
    const slots = new Map(ordered.map((cell, at) => [cell, isChain ? at : (wishes[cell]?.slot ?? at)]));
    const [least, most] = [Math.min(...slots.values()), Math.max(...slots.values())];
    const span = isChain ? SLOTS : 2 ** (32 - Math.clz32(least ^ most));
    const first = least - (least % span);
    const members = cells.map((cell) => ({ cell, slot: (slots.get(cell) ?? slots.get(driverOf(cell)) ?? 0) - first }));
    const isFixed = cells.some((cell) => spans[cell] === FIXED);
    const wished = members.filter(({ cell }) => wishes[cell]);
    const { cell, slot } =
      wished.find(({ cell }) => (isFixed ? spans[cell] === FIXED : !wishes[cell]?.isNew)) ?? wished[0] ?? members[0];
    const wish = wishes[cell] ?? { x: grid.width >> 1, y: grid.height >> 1, slot: 0, isNew: true };
    for (const member of cells) {
      spans[member] = isFixed ? FIXED : cells.length > 1 || isChain ? span : 0;
      if (isChain) [chainStarts[member], layout.chainTiles[member]] = [ordered[0], Math.ceil(ordered.length / SLOTS)];
    }
    const tiles = Math.floor(slot / SLOTS);
    const [x, y] = [wish.x - tiles * floor.chain.dx, wish.y - tiles * floor.chain.dy];
    return { members, span, wish: { ...wish, x, y, slot: wish.slot - (wish.slot % span) } };
  });
}

/** Puts a group down if it can lie there. */
function putGroup(layout: Layout, { members }: Group, x: number, y: number, first: number): boolean {
  const { dx, dy } = layout.floor.chain;
  const sites: number[] = [];
  for (const { cell, slot } of members) {
    const tiles = Math.floor(slot / SLOTS);
    const site = layout.siteAt(x + tiles * dx, y + tiles * dy, first + (slot % SLOTS));
    if (site === EMPTY || layout.occupants[site + layout.layers[cell]] !== EMPTY) return false;
    sites.push(site + layout.layers[cell]);
  }
  members.forEach(({ cell }, at) => layout.put(cell, sites[at]));
  if (sites.every((site) => layout.isLegal(site))) return true;
  for (const site of sites) layout.put(EMPTY, site);
  return false;
}

/** Tries the tiles in rings around the one that is wished for. */
function putNear(layout: Layout, group: Group): boolean {
  const { wish, span } = group;
  for (let ring = 0; ring < layout.grid.width + layout.grid.height; ring++) {
    for (let dx = -ring; dx <= ring; dx++) {
      for (const dy of new Set([ring - Math.abs(dx), Math.abs(dx) - ring])) {
        for (let slot = 0; slot < SLOTS; slot += span)
          if (putGroup(layout, group, wish.x + dx, wish.y + dy, slot)) return true;
      }
    }
  }
  return false;
}

/** Lays each cell where it is wished, or else as near as it can lie. Undefined if one finds no place. */
export function firstLayout(
  design: PackedDesign,
  floor: Floor,
  grid: Grid,
  wished: readonly (Wish | undefined)[],
): Layout | undefined {
  const layout = new Layout(design, floor, grid);
  const wishes = design.cells.map(({ site }, cell) => spotOf(site, floor) ?? wished[cell]);
  wishes.forEach((wish, cell) => {
    [layout.xs[cell], layout.ys[cell]] = wish ? [wish.x, wish.y] : [grid.width >> 1, grid.height >> 1];
  });
  const rank = ({ members, wish }: Group): number => 2 * layout.spans[members[0].cell] - Number(wish.isNew === true);
  const groups = groupsOf(design, layout, wishes).sort((a, b) => rank(b) - rank(a));
  const left: Group[] = [];
  for (const group of groups) {
    const { x, y, slot } = group.wish;
    const span = layout.spans[group.members[0].cell];
    if (putGroup(layout, group, x, y, slot)) continue;
    // Small groups fill the gaps last, so that they take no site that another has had.
    if (span < SLOTS) left.push(group);
    else if (span === FIXED || !putNear(layout, group)) return undefined;
  }
  return left.every((group) => putNear(layout, group)) ? layout : undefined;
}
