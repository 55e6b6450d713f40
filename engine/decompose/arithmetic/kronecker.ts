import { lowestBit, popcount } from '../../logic/bits.ts';
import { type Table, tableFromWords } from '../../logic/table.ts';
import { xorAll } from '../../network/adders.ts';
import { Aig, type Literal } from '../../network/aig.ts';
import type { Method } from '../../network/method.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { LimitError } from '../../support/errors.ts';
import type { Random } from '../../support/random.ts';
import { wholeTables } from './whole-tables.ts';

const MOST_INPUTS = 16;
const XOR_GATES = 3;
const WORK_PER_NODE = 50;
/** The search ends after so many tries, for each pair of inputs, that gain nothing. */
const PATIENCE = 30;
/** At first, a try is taken even if it is worse by up to this share. */
const TOLERANCE = 0.05;

/** One variable of a diagram. It is an XOR of inputs. */
interface Level {
  /** Those inputs, as a mask. */
  inputs: number;
  /** The inputs that change when this variable changes and no other does. */
  step: number;
  /** For a Davio expansion, which cofactor stands beside the XOR of the two. Otherwise it is Shannon's. */
  base?: 0 | 1;
}

/**
 * A Kronecker decision diagram (Drechsler and Becker) over linearly transformed inputs (Meinel, Somenzi and Theobald).
 * It searches the order, each level's kind of expansion, and which inputs to XOR first. So it finds the XOR structure that
 * makes a plain BDD large.
 */
export const kroneckerMethod: Method = (specification, { budget, random }) => {
  const { inputs, tables } = wholeTables(specification, budget);
  if (inputs.length > MOST_INPUTS || inputs.length < 2) throw new LimitError('the method does not suit the inputs');
  const work = budget.remaining;
  let levels = random.shuffle(range(inputs.length)).map((input): Level => ({ inputs: 1 << input, step: 1 << input }));
  let cost = estimateGates(tables, levels, Infinity, budget);
  let best = { levels, cost };
  for (let idle = 0; idle < PATIENCE * inputs.length ** 2 && !budget.exhausted; idle++) {
    const trial = mutated(levels, random);
    const limit = cost * (1 + TOLERANCE * random.fraction() * (work < Infinity ? budget.remaining / work : 0));
    const trialCost = estimateGates(tables, trial, limit, budget);
    if (trialCost <= limit) [levels, cost] = [trial, trialCost];
    if (cost < best.cost) [best, idle] = [{ levels, cost }, 0];
  }
  const aig = new Aig(specification.aig.inputCount);
  const literals = inputs.map((input) => aig.input(input));
  return { aig, outputs: build(aig, literals, transformed(tables, best.levels), best.levels) };
};

function mutated(levels: readonly Level[], random: Random): Level[] {
  const from = random.below(levels.length);
  const to = (from + 1 + random.below(levels.length - 1)) % levels.length;
  const [a, b] = [levels[from], levels[to]];
  switch (random.below(4)) {
    case 0:
      return levels.with(from, {
        ...a,
        base: random.pick(([undefined, 0, 1] as const).filter((base) => base !== a.base)),
      });
    case 1:
      return levels.with(from, { ...a, inputs: a.inputs ^ b.inputs }).with(to, { ...b, step: a.step ^ b.step });
    default:
      return levels.toSpliced(from, 1).toSpliced(to, 0, a);
  }
}

/** The tables over the levels' variables, of which the last is the top one. */
function transformed(tables: readonly Int32Array[], levels: readonly Level[]): Table[] {
  const rows = new Int32Array(1 << levels.length);
  for (let row = 1; row < rows.length; row++) rows[row] = rows[row & (row - 1)] ^ levels[lowestBit(row)].step;
  const words = new Int32Array(tables[0].length);
  return tables.map((table) => {
    words.fill(0);
    for (let row = 0; row < rows.length; row++) words[row >> 5] |= ((table[rows[row] >> 5] >>> rows[row]) & 1) << row;
    return tableFromWords(words, 0, levels.length);
  });
}

/** The two functions that a node reads, and whether they are its cofactors. A constant cofactor always makes an AND. */
function expand(table: Table, half: bigint, ones: Table, { base }: Level): [Table, Table, boolean] {
  const [low, high] = [table & ones, table >> half];
  const isAnd = low === 0n || high === 0n || low === ones || high === ones;
  return base === undefined || isAnd || low === high ? [low, high, true] : [base ? high : low, low ^ high, false];
}

/** The AND gates of the diagram, or more than `limit` as soon as they exceed it. */
function estimateGates(tables: readonly Int32Array[], levels: readonly Level[], limit: number, budget: Budget): number {
  let gates = levels.reduce((sum, { inputs }) => sum + XOR_GATES * (popcount(inputs) - 1), 0);
  let functions: Iterable<Table> = transformed(tables, levels);
  budget.spend(100 + (tables.length << levels.length) / 1.5);
  for (let level = levels.length - 1; level > 0 && gates <= limit; level--) {
    const half = 1n << BigInt(level);
    const ones = (1n << half) - 1n;
    const below = new Set<Table>();
    for (const table of functions) {
      const [first, second, isShannon] = expand(table, half, ones, levels[level]);
      const constants = Number(first === 0n || first === ones) + Number(second === 0n || second === ones);
      if (!isShannon) gates += XOR_GATES + 1 - constants;
      else if (first !== second) gates += [3, 1, 0][constants];
      below.add(first & 1n ? first ^ ones : first).add(second & 1n ? second ^ ones : second);
    }
    budget.spend(WORK_PER_NODE * below.size);
    functions = below;
  }
  return gates;
}

function build(aig: Aig, inputs: readonly Literal[], tables: readonly Table[], levels: readonly Level[]): Literal[] {
  const built = levels.map(() => new Map<Table, Literal>());
  const literalOf = (table: Table, level: number): Literal => {
    if (level < 0) return Number(table);
    const half = 1n << BigInt(level);
    if (table & 1n) return literalOf(table ^ ((1n << (2n * half)) - 1n), level) ^ 1;
    let literal = built[level].get(table);
    if (literal !== undefined) return literal;
    const { base = 0, inputs: mask } = levels[level];
    const [first, second, isShannon] = expand(table, half, (1n << half) - 1n, levels[level]);
    const [a, b] = [literalOf(first, level - 1), literalOf(second, level - 1)];
    const variable = xorAll(
      aig,
      inputs.filter((_, input) => (mask >> input) & 1),
    );
    literal = isShannon ? aig.mux(variable, b, a) : aig.xor(a, aig.and(variable ^ base, b));
    built[level].set(table, literal);
    return literal;
  };
  return tables.map((table) => literalOf(table, levels.length - 1));
}
