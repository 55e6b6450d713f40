import { FALSE, type Aig, type Literal, TRUE } from '../../network/aig.ts';

/** For every literal of a graph, the ways in which one multiplexer makes it. */
interface Matches {
  /** Literal l has the matches from `first[l]` up to `first[l + 1]`. */
  first: Int32Array;
  /** Three literals a match: picked by 0, picked by 1, select. */
  pins: number[];
}

/** A function of up to three nodes, in ascending order, as a table of eight rows. */
interface SmallCut {
  leaves: number[];
  table: number;
}

const ROWS = 0xff;
const LEAF_TABLES = [0xaa, 0xcc, 0xf0];
const MOST_CUTS = 10;

/** Pins are coded as literals of a graph whose nodes 1 to 3 are a cut's leaves. */
let pinsByTable: number[][][] | undefined;

function muxLibrary(): number[][][] {
  const tables = [0, ...LEAF_TABLES].flatMap((table) => [table, table ^ ROWS]);
  const library = Array.from({ length: ROWS + 1 }, (): number[][] => []);
  for (let select = 2; select < tables.length; select++) {
    for (let zero = 0; zero < tables.length; zero++) {
      for (let one = 0; one < tables.length; one++) {
        if (zero === one || zero >> 1 === select >> 1 || one >> 1 === select >> 1) continue;
        library[(tables[select] & tables[one]) | (~tables[select] & tables[zero])].push([zero, one, select]);
      }
    }
  }
  return library;
}

/** Finds matches on cuts of three leaves. The first match of a node's literal is its inverter. */
export function findMatches(aig: Aig): Matches {
  const library = (pinsByTable ??= muxLibrary());
  const first = new Int32Array(2 * aig.nodeCount + 1);
  const pins: number[] = [];
  const cuts: SmallCut[][] = [[]];
  for (let node = 1; node < aig.nodeCount; node++) {
    const own = aig.isAnd(node) ? mergeCuts(cuts, aig.fanin0[node], aig.fanin1[node]) : [];
    for (const literal of [2 * node, 2 * node + 1]) {
      pins.push(TRUE, FALSE, literal ^ 1);
      for (const { leaves, table } of own) {
        for (const codes of library[literal & 1 ? table ^ ROWS : table]) {
          for (const code of codes) pins.push(code <= TRUE ? code : 2 * leaves[(code >> 1) - 1] + (code & 1));
        }
      }
      first[literal + 1] = pins.length / 3;
    }
    cuts.push([{ leaves: [node], table: LEAF_TABLES[0] }, ...own]);
  }
  return { first, pins };
}

function mergeCuts(cuts: readonly SmallCut[][], a: Literal, b: Literal): SmallCut[] {
  const merged: SmallCut[] = [];
  for (const left of cuts[a >> 1]) {
    for (const right of cuts[b >> 1]) {
      let count = left.leaves.length;
      for (const leaf of right.leaves) if (!left.leaves.includes(leaf)) count++;
      if (count > LEAF_TABLES.length) continue;
      const leaves = [...left.leaves, ...right.leaves.filter((leaf) => !left.leaves.includes(leaf))].sort(
        (x, y) => x - y,
      );
      if (merged.some((cut) => cut.leaves.every((leaf) => leaves.includes(leaf)))) continue;
      merged.push({ leaves, table: (tableOn(left, leaves) ^ -(a & 1)) & (tableOn(right, leaves) ^ -(b & 1)) & ROWS });
    }
  }
  // The fan-ins' own cut is first, and the sort is stable, so every literal keeps a match.
  return merged.sort((x, y) => x.leaves.length - y.leaves.length).slice(0, MOST_CUTS);
}

function tableOn(cut: SmallCut, leaves: readonly number[]): number {
  let table = 0;
  for (let row = 0; row < 1 << cut.leaves.length; row++) {
    if (((cut.table >> row) & 1) === 0) continue;
    let minterm = ROWS;
    cut.leaves.forEach((leaf, pin) => (minterm &= LEAF_TABLES[leaves.indexOf(leaf)] ^ (((row >> pin) & 1) - 1)));
    table |= minterm;
  }
  return table;
}
