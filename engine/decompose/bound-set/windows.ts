import { tableBit } from '../../logic/table.ts';
import type { Literal } from '../../network/aig.ts';
import { type DelayModel, type Netlist, netlistHeights, netlistSize } from '../../network/netlist.ts';
import type { LogicPatch } from '../../network/patch.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { attempt } from '../../support/errors.ts';
import type { Random } from '../../support/random.ts';
import { LutPacker, type PackedGate } from '../lut-packer.ts';
import { cheapest } from '../estimate.ts';
import { FoldedTables } from '../tables/tables.ts';
import { MOST_GARBAGE, styleOf } from './attempt.ts';
import { tablesOver } from './divisors.ts';
import { priceAt, realize } from './realize.ts';
import type { DecompositionContext } from './context.ts';

interface RedecomposeOptions {
  lutSize: number;
  /** LUTs that would make the netlist deeper than this are made earlier where they can be, at any cost in LUTs. */
  maxDepth: number;
  delays?: DelayModel;
  budget: Budget;
  random: Random;
  /** Gets a patch for each pass. */
  patches?: LogicPatch[];
}

/** A window has up to this many more leaves than a LUT. */
const MOST_EXTRA_LEAVES = 6;
const MOST_IDLE_PASSES = 12;
const USUAL_WORK_PER_CELL = 20_000;
/** A version with as many LUTs is taken even if a little later, since the change opens others. */
const TOLERANCE = 0.3;

/**
 * Decomposes the logic behind each LUT of a netlist afresh, and keeps the new version unless it is worse. Passes go on
 * until they stop gaining or the budget is spent. No LUT of the netlist may be wider than `lutSize`.
 */
export function redecompose(start: Netlist, options: RedecomposeOptions): Netlist {
  const tables = new FoldedTables(options.budget);
  let netlist = start;
  for (let idle = 0; idle < MOST_IDLE_PASSES && !options.budget.exhausted; idle++) {
    const before = netlistSize(netlist, options.delays);
    const patch = pass(netlist, tables, options);
    options.patches?.push(patch);
    ({ netlist } = patch);
    const { cells, depth } = netlistSize(netlist, options.delays);
    if (cells < before.cells || (depth < before.depth && before.depth > options.maxDepth)) idle = -1;
  }
  return netlist;
}

/** A budget too small for the whole netlist is spent from a random cell on. The other cells are copied. */
function pass(
  netlist: Netlist,
  tables: FoldedTables,
  { lutSize, maxDepth, delays, budget, random }: RedecomposeOptions,
): LogicPatch {
  const { inputCount, cells, outputs } = netlist;
  const readers = new Int32Array(inputCount + cells.length);
  const heights = netlistHeights(netlist, delays);
  for (const output of outputs) readers[output]++;
  for (const { fanins } of cells) for (const fanin of fanins) readers[fanin]++;
  const packer = new LutPacker(inputCount, lutSize, maxDepth < Infinity ? 'depth' : 'area', budget);
  if (delays) packer.arrivals = delays.arrivals;
  const parts = { tables, packer, random };
  const first = inputCount + random.below(Math.max(0, cells.length - budget.remaining / USUAL_WORK_PER_CELL));
  const literals = range(inputCount).map((input): Literal => 2 * (input + 1));
  for (const { fanins, table } of cells) {
    const signal = literals.length;
    const operands = fanins.map((fanin) => literals[fanin]);
    const rows = Uint8Array.from(range(1 << fanins.length), (row) => Number(tableBit(table, row)));
    const copy = packer.gate(operands, rows);
    for (const operand of operands) packer.release(operand);
    const required = maxDepth - heights[signal];
    const isLate = packer.level(copy) > required;
    const context = { ...parts, style: styleOf(parts, isLate ? 1 : random.below(2), true) };
    const isTried = (isLate || signal >= first) && budget.remaining > 0;
    const version = (isTried ? attempt(() => bestVersion(context, copy, required)) : undefined) ?? copy;
    for (let reader = 0; reader < readers[signal]; reader++) packer.hold(version);
    literals.push(version);
  }
  return packer.patchTo(
    outputs.map((output) => literals[output]),
    literals,
  );
}

function bestVersion(context: DecompositionContext, copy: Literal, required: number): Literal {
  const { tables, packer } = context;
  const signals = windowBehind(context, copy, required);
  if (!signals) return copy;
  if (tables.count > MOST_GARBAGE) tables.release(1);
  const version = realize(context, { table: tablesOver(packer, tables, signals)(copy), signals }, required, 1);
  return priceAt(context, version, required) <= priceAt(context, copy, required) + TOLERANCE ? version : copy;
}

/** The leaves of a window that takes in the LUTs that make `root` late, or else those that only `root` needs. */
function windowBehind(
  { packer, random }: DecompositionContext,
  root: Literal,
  required: number,
): Literal[] | undefined {
  const top = packer.gateOf(root >> 1);
  if (!top) return undefined;
  const isLate = top.level > required;
  const mostLeaves = packer.lutSize + 1 + random.below(MOST_EXTRA_LEAVES);
  const leaves = new Set(top.cut);
  const inner = new Set<number>();
  for (let freed = 0; ;) {
    const options = [...leaves].flatMap((node) => {
      const gate = packer.gateOf(node);
      const added = gate?.cut.filter((leaf) => !leaves.has(leaf) && !inner.has(leaf)) ?? [];
      const isWanted = gate && (gate.users === 0 || added.length <= 1 || (isLate && gate.level >= top.level - 2));
      return isWanted && leaves.size - 1 + added.length <= mostLeaves ? [{ node, gate, added }] : [];
    });
    const costOf = ({ gate, added }: { gate: PackedGate; added: number[] }): number =>
      added.length +
      2 * random.fraction() -
      (isLate ? packer.lutSize * gate.level : gate.users === 0 ? packer.lutSize : 0);
    const [next] = cheapest(options, 1, costOf);
    if (!next) {
      const isHopeful = isLate ? [...leaves].every((node) => packer.level(2 * node) < top.level - 1) : freed > 0;
      return isHopeful ? [...leaves].map((node) => 2 * node) : undefined;
    }
    leaves.delete(next.node);
    inner.add(next.node);
    for (const leaf of next.added) leaves.add(leaf);
    freed += Number(next.gate.users === 0);
  }
}
