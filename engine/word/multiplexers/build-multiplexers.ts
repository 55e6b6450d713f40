import { FALSE, type Literal, TRUE } from '../../network/aig.ts';
import { groupBy, range } from '../../support/arrays.ts';
import { counted } from '../../support/text.ts';
import { BitLevel, Questions } from '../bit-level.ts';
import { Builder } from '../builder.ts';
import { keepsLogic } from '../check-logic.ts';
import type { Way } from '../choices.ts';
import { GATES } from '../clean/slices.ts';
import { isLogic, Patch } from '../design.ts';
import type { WordContext, CheckedPatch } from '../pass.ts';
import type { JsonBit, JsonCell } from '../yosys-json.ts';
import { type TreeGroup, groupsIn, type TreePath } from './trees.ts';

/** A way to build a group: as chains of up to so many LUTs, as a binary tree for 0, or as it is written. */
interface Layout extends Way {
  chain?: number;
}

/** Fewer take two LUTs however they are built. */
const FEWEST_DATA = 4;
/** Mapping is better than these estimates at making a small multiplexer fast. So only so many fewer LUTs are a reason to change one. */
const LEAST_SAVING = 3;
const CHAINS = [1, 2, 3, 4, 8];
/** What a LUT counts for on a path, beside the estimates of the written multiplexers. */
const LEVEL = 0.8;
/** What a written multiplexer saves by taking in the logic around it: on each bit, and on each gate that only it reads. */
const MERGED_LUTS = { bit: 0.2, gate: 0.7 };
/** The LUTs that mapping takes for each `?:` of a tree on binary selects. */
const BINARY_SHARE = 0.85;

const selectsOn = (path: TreePath | undefined): JsonBit[] => (path ? [...path.selects, ...selectsOn(path.above)] : []);

/** Splits some items into lists of up to a length, each with some of the early and some of the late ones. */
function dealt<Item>(items: readonly Item[], length: number): Item[][] {
  const count = Math.ceil(items.length / length);
  return range(count).map((list) => items.filter((_, at) => at % count === list));
}

function layoutsOf(
  { trees, paths }: TreeGroup,
  times: number[],
  { design, survey: { timing }, target }: WordContext,
): Layout[] {
  const { lutSize, muxes = [] } = target.fabric;
  const [{ length: count }, roots] = [paths.data, trees.map(({ root }) => root)];
  const height = timing.heightAfter(roots);
  const selects = [...new Set(paths.data.flat().flatMap(selectsOn))];
  const isBinary = 2 ** selects.length <= count;
  const decoded = timing.arrivalOf(selects) + (isBinary && count <= 4 ? 0 : LEVEL);
  const controlLuts = isBinary ? Number(count > 4) : 1.5;
  const isSoft = (net: JsonBit): boolean => {
    const cell = design.driverOf(net);
    return (
      cell !== undefined &&
      isLogic(cell) &&
      design.readersOf(net).length === 1 &&
      (GATES.has(cell.type) ? cell.type !== '$pos' : cell.type.includes('sh'))
    );
  };
  // Mapping finds a sum of products by itself. On binary selects it finds some of the ways to save a LUT.
  const asProducts = isBinary ? BINARY_SHARE * (count - 1) : Math.ceil((2 * count - 1) / (lutSize - 1));
  const written = {
    luts: trees.reduce(
      (sum, { luts, data }) =>
        sum + Math.min(luts, asProducts) - MERGED_LUTS.bit - MERGED_LUTS.gate * data.filter(isSoft).length,
      0,
    ),
    path:
      height +
      Math.min(
        timing.arrivalOf(roots),
        Math.max(decoded, ...times) + LEVEL * Math.ceil(Math.log(2 * count) / Math.log(lutSize)),
      ),
  };
  const pairs = count >> 1;
  const chains = (lutSize > 4 ? [] : CHAINS).map((chain): Layout => {
    const lists = dealt(range(pairs), chain);
    const pins = lists.length + 2 * (count % 2);
    const joins = Math.ceil(Math.log(pins) / Math.log(lutSize));
    const ends = lists.map((list) => list.reduce((time, pair) => Math.max(time, times[2 * pair + 1]) + LEVEL, decoded));
    const path = Math.max(...ends, count % 2 ? times[count - 1] : 0) + LEVEL * joins + height;
    return {
      chain,
      luts: trees.length * (pairs + Math.ceil((pins - 1) / (lutSize - 1))) + controlLuts * (pairs + lists.length),
      path,
    };
  });
  if (muxes.length === 0) return [written, ...chains];
  // A LUT picks among so many, and the dedicated multiplexers among so many LUTs.
  const [perLut, perCell] = [lutSize > 4 ? 4 : 2, 2 ** Math.min(muxes.length, 2)];
  const legs = count + Number(paths.one.length > 0);
  const levels = Math.ceil(Math.log(legs) / Math.log(perLut * perCell));
  const luts = Math.ceil(legs / perLut) + (levels > 1 ? Math.ceil(legs / perLut / perCell / perLut) : 0);
  const path = Math.max(decoded, ...times) + LEVEL * 1.4 * levels + height;
  return [
    written,
    ...chains,
    { chain: 0, luts: trees.length * luts + (isBinary ? 0 : 2 * Math.log2(legs) + legs / 4), path },
  ];
}

/** Builds groups of trees anew, on conditions that they share. */
class Multiplexers {
  readonly results = new Map<JsonBit, JsonBit>();
  private readonly build: Builder;
  private readonly conditions = new Map<TreePath, JsonBit>();

  constructor(build: Builder) {
    this.build = build;
  }

  /** `order` has the positions of the data, the earliest first. */
  add({ trees, paths }: TreeGroup, order: number[], chain: number): void {
    const { build } = this;
    build.origin = trees[0].cell;
    const pick = chain > 0 ? this.byChains(paths, order, chain) : this.byTree(paths);
    const [isHeld, isUnknown] = [paths.held, paths.unknown].map((own) => this.conditionOf(own));
    for (const { root, cell, data } of trees) {
      build.origin = cell;
      // The flip-flop's own state stays on a multiplexer of its own, where it is found as an enable.
      this.results.set(root, build.mux(isHeld, data[data.length - 1], build.mux(isUnknown, 'x', pick(data))));
    }
  }

  /**
   * Each LUT of a chain takes two data, one select, and the LUT before it. Unless it is selected, it passes that on. If it is,
   * what reaches it is the chain's first input, which tells which of the two to give. So a LUT4 does for two data.
   * Boundaries hold each LUT in place, since optimising the gates would undo the chains.
   */
  private byChains(paths: TreeGroup['paths'], order: number[], length: number): (data: JsonBit[]) => JsonBit {
    const { build } = this;
    const control = (positions: number[], more: TreePath[] = []): JsonBit =>
      this.control([...positions.flatMap((at) => paths.data[at]), ...more]);
    const pairs = range(order.length >> 1).map((pair) => order.slice(2 * pair, 2 * pair + 2).sort((a, b) => a - b));
    const chains = dealt(pairs, length).map((own, at) => ({
      first: control(
        own.map(([, second]) => second),
        at === 0 ? paths.one : [],
      ),
      links: own.map((pair) => ({ pair, select: control(pair) })),
    }));
    // Of two links that are all there is to pick, one is selected whenever the other is not.
    const [{ links }] = chains;
    if (order.length === 4 && links.length === 2 && !paths.hasZero && paths.one.length === 0)
      links[0].select = build.not(links[1].select);
    const odd = order.slice(2 * pairs.length).map((at) => ({ at, select: control([at]) }));
    return (data) =>
      build.any([
        ...chains.map(({ first, links }) =>
          links.reduce(
            (before, { pair: [a, b], select }) =>
              build.boundary(build.mux(select, build.mux(before, data[b], data[a]), before)),
            first,
          ),
        ),
        ...odd.map(({ at, select }) => build.and(select, data[at])),
      ]);
  }

  /** A tree on binary selects, which is what dedicated multiplexers and wide LUTs are made for. */
  private byTree(paths: TreeGroup['paths']): (data: JsonBit[]) => JsonBit {
    const { build } = this;
    const all = [...paths.data, paths.one, paths.unknown, paths.held].flat();
    const conditions = [...paths.data, ...(paths.one.length > 0 ? [paths.one] : [])].map((own) =>
      this.conditionOf(own),
    );
    const constants: JsonBit[] = paths.one.length > 0 ? ['1'] : [];
    if (paths.hasZero) {
      conditions.push(build.not(this.conditionOf(all)));
      constants.push('0');
    }
    const selects = range(Math.ceil(Math.log2(conditions.length))).map((bit) =>
      build.boundary(build.any(conditions.filter((_, at) => (at >> bit) & 1))),
    );
    return (data) => build.pick(selects, [...data.slice(0, paths.data.length), ...constants]);
  }

  private control(paths: readonly TreePath[]): JsonBit {
    return this.build.boundary(this.conditionOf(paths));
  }

  private conditionOf(paths: readonly TreePath[]): JsonBit {
    const { build, conditions } = this;
    const isTaken = (path: TreePath | undefined): JsonBit => {
      if (!path) return '1';
      const { above, selects, leg } = path;
      const own = (): JsonBit =>
        selects.length === 0 ? '1' : leg > 0 ? selects[leg - 1] : build.not(build.any(selects));
      if (!conditions.has(path)) conditions.set(path, build.and(isTaken(above), own()));
      return conditions.get(path) as JsonBit;
    };
    return build.any(paths.map(isTaken));
  }
}

/** Whether no two data of a group that has ORs are ever picked at once. */
function picksOne({ paths }: TreeGroup, questions: Questions, logic: BitLevel): boolean {
  const { aig } = questions;
  const isTaken = (path: TreePath | undefined): Literal => {
    if (!path) return TRUE;
    const selects = path.selects.map((select) => logic.valueOf(select).value);
    return aig.and(
      isTaken(path.above),
      selects.length > 0 && path.leg > 0 ? selects[path.leg - 1] : aig.orAll(selects) ^ 1,
    );
  };
  let [some, several] = [FALSE, FALSE];
  for (const own of [...paths.data, paths.one]) {
    const holds = aig.orAll(own.map(isTaken));
    [some, several] = [aig.or(some, holds), aig.or(several, aig.and(some, holds))];
  }
  return questions.isNever(several) === true;
}

/** Gathers each tree of multiplexers into one choice among its data, and builds that for the family's cells. */
export function* buildMultiplexers(context: WordContext): Iterable<CheckedPatch> {
  const { design, survey, chooser, target } = context;
  const questions = new Questions(design.netCount);
  const logic = new BitLevel(questions, design);
  const isKnown = (select: JsonBit): boolean =>
    !survey.mayBeUnknown(select) || questions.isNever(logic.valueOf(select).care ^ 1) === true;
  const patch = new Patch(design);
  let multiplexers: Multiplexers | undefined;
  for (const group of groupsIn(design, survey, target.fabric.lutSize)) {
    const { trees, paths } = group;
    if (paths.data.length < FEWEST_DATA) continue;
    const times = paths.data.map((_, at) => survey.timing.arrivalOf(trees.map(({ data }) => data[at])));
    const order = [...times.keys()].sort((a, b) => Math.round(times[a]) - Math.round(times[b]));
    const layouts = layoutsOf(
      group,
      order.map((at) => times[at]),
      context,
    );
    const [written, ...others] = layouts;
    const rated = others.map((way) =>
      way.luts <= written.luts - LEAST_SAVING
        ? way
        : { ...way, luts: Math.max(way.luts, written.luts), path: Math.max(way.path, written.path) },
    );
    const { chain, luts, path } = chooser.choose([written, ...rated]);
    const all = [...paths.data, paths.one, paths.unknown, paths.held].flat();
    if (chain === undefined || ![...new Set(all.flatMap(selectsOn))].every(isKnown)) continue;
    if ([...paths.data.flat(), ...paths.one].some(({ passesOr }) => passesOr) && !picksOne(group, questions, logic))
      continue;
    (multiplexers ??= new Multiplexers(new Builder(patch, trees[0].cell))).add(group, order, chain);
    const how = chain > 0 ? 'chains of LUTs that take two data each' : 'a tree on binary selects';
    const sentence = `A multiplexer of ${paths.data.length} words of ${counted(trees.length, 'bit')} is built as ${how}.`;
    // The multiplexers of a memory may have no line of their own.
    const [{ cell, root, data }] = trees;
    const near = [cell, design.driverOf(data[0]), ...design.readersOf(root).map(({ owner }) => owner)];
    patch.report(near.find((one) => one?.attributes?.src) ?? cell, 'multiplexer', sentence, {
      luts: written.luts - luts,
      levels: written.path - path,
    });
  }
  const { results = new Map<JsonBit, JsonBit>() } = multiplexers ?? {};
  for (const cell of groupBy(results.keys(), (net) => design.driverOf(net) as JsonCell).keys())
    new Builder(patch, cell).replaceSome(cell, results);
  // It is not proved where a select comes from a `$pmux` whose own selects may overlap.
  yield [patch, () => keepsLogic(patch, design, survey) || undefined];
}
