// Finds, bit by bit, the trees of multiplexers in a design, and which of them pick in the same way.
import { resized } from '../../network/words.ts';
import { groupBy } from '../../support/arrays.ts';
import { legsOf, MULTIPLEXERS } from '../clean/slices.ts';
import type { Design } from '../design.ts';
import { operandOn } from '../sums.ts';
import type { Survey } from '../survey.ts';
import type { JsonBit, JsonCell } from '../yosys-json.ts';

/** One bit of a multiplexer. Its first leg is the one that no select picks. Without selects, it is the OR of its legs. */
interface Node {
  cell: JsonCell;
  selects: JsonBit[];
  legs: JsonBit[];
  /** How many bits have the same selects. */
  width: number;
}

/** The way from a tree's root to a leaf. Equal ways are one object. */
export interface TreePath {
  number: number;
  above?: TreePath;
  selects: JsonBit[];
  leg: number;
  /** Whether it passes an OR, so that another path may be taken at the same time. */
  passesOr: boolean;
}

export interface Tree {
  root: JsonBit;
  cell: JsonCell;
  /** The nets that it picks among, in the order of their first paths. */
  data: JsonBit[];
  /** About the LUTs that it takes as it is written. */
  luts: number;
}

/** Trees that differ only in their data. */
export interface TreeGroup {
  trees: Tree[];
  /** The paths to each of the data, to a 1, to an x, and to the state of the flip-flop that the tree feeds. */
  paths: Record<'one' | 'unknown' | 'held', TreePath[]> & { data: TreePath[][]; hasZero: boolean };
}

/** A tree has at most so many data for each bit that shares its selects, so that the logic for those is worth its while. */
const DATA = { perBit: 2, least: 4, most: 32 };

function nodesOf(cell: JsonCell): Omit<Node, 'width'>[] {
  const {
    type,
    connections: { S = [], Y },
  } = cell;
  let [selects, legs] = [S, MULTIPLEXERS.has(type) || type === '$_MUX_' || type === '$or' ? legsOf(cell) : []];
  if (type === '$and' && Y.length > 1) {
    const sides = ['A', 'B'].map((pin) => resized(operandOn(cell, pin), Y.length));
    const mask = sides.findIndex((bits) => bits.every((bit) => bit === bits[0]));
    if (mask >= 0) [selects, legs] = [[sides[mask][0]], [Y.map(() => '0'), sides[1 - mask]]];
  }
  return legs.length === 0 ? [] : Y.map((_, at) => ({ cell, selects, legs: legs.map((leg) => leg[at]) }));
}

export function groupsIn(design: Design, survey: Survey, lutSize: number): TreeGroup[] {
  const nodes = new Map<JsonBit, Node>();
  const cells = survey.timing.order.map(nodesOf).filter((own) => own.length > 0);
  for (const alike of groupBy(cells, ([{ selects }]) => `${selects}`).values()) {
    const width = alike.flat().length;
    for (const own of alike)
      own.forEach((node, at) =>
        nodes.set(node.cell.connections.Y[at], { ...node, width: node.selects.length > 0 ? width : own.length }),
      );
  }
  /** The nets that only their tree reads, and for each net of a tree the different data below it. */
  const inner = new Set<JsonBit>();
  const below = new Map<JsonBit, JsonBit[]>();
  const countOf = (net: JsonBit): number => below.get(net)?.length ?? 0;
  for (const [{ cell, selects }] of cells) {
    const { Y } = cell.connections;
    if (!survey.isOpen(cell) || Y.some((net) => design.driverOf(net) !== cell) || survey.isSensitive(Y[0], selects))
      continue;
    for (const net of Y) {
      const { legs, width } = nodes.get(net) as Node;
      const isOwn = (leg: JsonBit): boolean =>
        below.has(leg) &&
        !design.isTwoState(leg) &&
        design.readersOf(leg).length === legs.filter((other) => other === leg).length;
      const isMasked = (leg: JsonBit): boolean =>
        isOwn(leg) && (nodes.get(leg)?.selects.length === 0 || nodes.get(leg)?.legs.includes('0') === true);
      const distinct = [...new Set(legs)].filter((leg) => typeof leg === 'number');
      if (selects.length === 0 && !distinct.every(isMasked)) continue;
      const children = distinct.filter(isOwn).sort((a, b) => countOf(a) - countOf(b));
      const dataOf = (): JsonBit[] => [
        ...new Set(distinct.flatMap((leg) => (children.includes(leg) ? (below.get(leg) ?? []) : leg))),
      ];
      const most = Math.min(DATA.most, Math.max(DATA.least, DATA.perBit * width));
      // Both halves of a balanced tree are cut off at once, so that they stay alike.
      while (dataOf().length > most && children.length > 0)
        children.splice(children.findIndex((leg) => countOf(leg) === countOf(children[children.length - 1])));
      for (const leg of children) inner.add(leg);
      below.set(net, dataOf());
    }
  }

  const paths = new Map<string, TreePath>();
  const pathTo = (above: TreePath | undefined, selects: JsonBit[], leg: number): TreePath => {
    const key = `${above?.number} ${selects} ${leg}`;
    if (!paths.has(key))
      paths.set(key, {
        number: paths.size,
        above,
        selects,
        leg,
        passesOr: selects.length === 0 || above?.passesOr === true,
      });
    return paths.get(key) as TreePath;
  };
  const groups = new Map<string, TreeGroup>();
  for (const [root, { length }] of below) {
    if (inner.has(root) || length < 4) continue;
    const leaves = new Map<JsonBit, TreePath[]>();
    let pins = 0;
    const descend = (net: JsonBit, above?: TreePath): void => {
      const { selects, legs } = nodes.get(net) as Node;
      const live = new Set(legs.filter((leg) => leg !== '0' && leg !== 'x')).size;
      // A LUT has room for one fewer than its inputs of the pins that a tree adds. A `?:` of two nets wastes one of four.
      pins +=
        selects.length === 0
          ? live - 1
          : selects.length === 1 && live === 2
            ? lutSize > 4
              ? 2
              : 3
            : legs.includes('x') && live === 1
              ? 0
              : 2 * live - 1;
      legs.forEach((leg, at) => {
        const path = pathTo(above, selects, at);
        if (inner.has(leg)) descend(leg, path);
        else leaves.set(leg, [...(leaves.get(leg) ?? []), path]);
      });
    };
    descend(root);
    const [reader, ...others] = design.readersOf(root);
    const state =
      others.length === 0 && reader?.pin === 'D' ? reader.owner?.connections.Q?.[reader.position] : undefined;
    const held = leaves.get(state ?? 'z')?.some(({ passesOr }) => passesOr) ? undefined : state;
    const data = [...leaves.keys()].filter((leaf) => typeof leaf === 'number' && leaf !== held);
    if (leaves.has('z') || leaves.get('x')?.some(({ passesOr }) => passesOr)) continue;
    const [one, unknown, kept] = (['1', 'x', held ?? 'z'] as const).map((leaf) => leaves.get(leaf) ?? []);
    const own = {
      data: data.map((leaf) => leaves.get(leaf) as TreePath[]),
      one,
      unknown,
      held: kept,
      hasZero: leaves.has('0'),
    };
    const key = [one, unknown, kept, ...own.data]
      .map((list) => list.map(({ number }) => number))
      .join(leaves.has('0') ? ' ' : ';');
    if (!groups.has(key)) groups.set(key, { trees: [], paths: own });
    const luts = Math.ceil((pins - (kept.length > 0 ? 2 : 0)) / (lutSize - 1));
    groups.get(key)?.trees.push({
      root,
      cell: (nodes.get(root) as Node).cell,
      data: kept.length > 0 ? [...data, held as JsonBit] : data,
      luts,
    });
  }
  return [...groups.values()];
}
