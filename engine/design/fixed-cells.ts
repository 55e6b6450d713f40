import type { Fabric } from '../fabric/fabric.ts';
import type { Table } from '../logic/table.ts';
import type { Aig, Literal } from '../network/aig.ts';
import { CUT_PINS, type GraphCopy } from '../network/cut-logic.ts';
import type { CellKind } from '../network/netlist.ts';
import { groupBy } from '../support/arrays.ts';
import { targetNamed } from '../targets/targets.ts';
import {
  type AdderBuilder,
  groupEnds,
  inGroups,
  lookingAhead,
  prefersComplements,
  rippling,
  selecting,
} from './adders.ts';
import type { Chain, Decision, Plan, Prepared } from './decisions.ts';
import type { Cut } from './machine.ts';

/** Where a pin gets its value: from an output of the logic to be mapped, or straight from a constant or an input. */
export type PinSource = { output: number } | { literal: Literal };

/** A cell that the mapping of the logic does not choose. It drives one of the machine's inputs, or a spare one after those. */
export interface FixedCell {
  /** A `wire` is the boundary of a module, and a `lut` is the sum of an iCE40 carry. */
  kind: CellKind | 'wire';
  operands: PinSource[];
  table: Table;
  input: number;
  /** As `Cell.adder`. */
  adder?: number;
  /** Of a wire: whether no logic may be moved across it, even for the clock. */
  isBoundary?: boolean;
}

/** The inputs that a plan needs beyond the machine's, for the bits that it adds twice. */
export function spareInputs(plan: Plan): number {
  return [...plan].reduce((sum, { kind, size }) => sum + (kind === 'select' ? CUT_PINS.adder.results * size : 0), 0);
}

/** The graph that a machine's logic is being copied to. `sourceOf` makes one of its values an output of the logic. */
export interface LoweredGraph {
  aig: Aig;
  copy: GraphCopy;
  sourceOf: (value: Literal) => PinSource;
}

/** Builds a machine's cuts as a plan says, and tells the copy what their results have become. */
export function fixedCellsOf(prepared: Prepared, plan: Plan, fabric: Fabric, graph: LoweredGraph): FixedCell[] {
  const { machine, decisions, live } = prepared;
  const { aig, copy, sourceOf } = graph;
  const chains = targetNamed(fabric.name)?.chains;
  const cells: FixedCell[] = [];
  let spare = machine.aig.inputCount;

  /** Builds bits on the family's cells. Those of a `second` adder for the same bits drive spare inputs. */
  const onCells = (
    bits: readonly Cut[],
    flip: number,
    { second = false, dropsLastCarry = false } = {},
  ): AdderBuilder => {
    let at = 0;
    return (operands) => {
      const { input: own, bit = 0 } = bits[at++];
      const [hasCarry, hasSum] = [live[own] && !(dropsLastCarry && at === bits.length), live[own + 1]];
      // Without a carry, a sum on iCE40 can be any LUT.
      if (!chains || new Set(operands.map((operand) => operand >> 1)).size < 3 || (fabric.hasLogicCells && !hasCarry))
        return rippling(aig)(operands);
      const input = second ? spare : own;
      if (second) spare += CUT_PINS.adder.results;
      const built = chains.bit(aig, operands, flip);
      const sources = built.pins.map(sourceOf);
      if (hasCarry) cells.push({ kind: 'carry', operands: sources, table: built.carry, input, adder: 2 * bit });
      const kind = fabric.hasLogicCells ? 'lut' : 'sum';
      if (hasSum) cells.push({ kind, operands: sources, table: built.sum, input: input + 1, adder: 2 * bit + 1 });
      return [aig.input(input) ^ built.flip, aig.input(input + 1)];
    };
  };

  const taken = groupBy(plan, (decision) => ('chain' in decision ? decision.chain : undefined));
  const adderFor = (chain: Chain): AdderBuilder => {
    const { bits, compares, isUnary } = chain;
    const isTaken = (kind: Decision['kind']): boolean => taken.get(chain)?.some((one) => one.kind === kind) ?? false;
    if (isTaken('chain') || !chains) return compares ? lookingAhead(aig) : rippling(aig);
    if (isTaken('groups')) {
      const ends = groupEnds(bits, fabric.lutSize);
      return inGroups(aig, bits, ends, onCells(ends, 0));
    }
    const flip = Number(prefersComplements(machine.aig, bits));
    if (!isTaken('select')) return onCells(bits, flip);
    const [low, high] = [bits.slice(0, bits.length >> 1), bits.slice(bits.length >> 1)];
    const [sums, carries] = [onCells(low, flip, { dropsLastCarry: isUnary }), lookingAhead(aig)];
    let at = 0;
    // The carry of a counter's low half is a wide AND, which a tree of LUTs has early.
    const counting: AdderBuilder = (operands) => {
      const [[carry, sum], [early]] = [sums(operands), carries(operands)];
      return [++at === low.length ? early : carry, sum];
    };
    const halves: [AdderBuilder, AdderBuilder] = [onCells(high, flip, { second: true }), onCells(high, flip)];
    return selecting(aig, low.length, isUnary ? counting : sums, halves);
  };

  const adders = new Map<Cut, AdderBuilder>();
  for (const decision of decisions) {
    if (decision.kind !== 'chain') continue;
    const adder = adderFor(decision.chain);
    for (const bit of decision.chain.bits) adders.set(bit, adder);
  }
  for (const cut of machine.cuts) {
    const [{ input }, operands] = [cut, cut.operands.map((operand) => copy.of(operand))];
    const results = adders.get(cut)?.(operands);
    if (results) results.forEach((result, at) => copy.setInput(input + at, result));
    else
      cells.push({ kind: 'wire', operands: operands.map(sourceOf), table: 0b10n, input, isBoundary: cut.isBoundary });
  }
  return cells;
}
