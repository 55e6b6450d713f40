import { keepsValues } from '../check-values.ts';
import { type Design, inputsOf, type Patch } from '../design.ts';
import { cellsInOrder } from '../order.ts';
import { SUM_CELLS } from '../sums.ts';
import type { JsonCell } from '../yosys-json.ts';
import { pruneBranches } from './dead-branches.ts';
import { EqualCells } from './equal-cells.ts';
import { foldGate, foldMultiplexer, foldTest, TESTS } from './fold-logic.ts';
import { foldComparison, foldDivision, foldShift, foldSum } from './fold-numbers.ts';
import { findControls, foldAsynchronous, foldConstantBits } from './registers.ts';
import { GATES, MULTIPLEXERS, REGISTERS } from './slices.ts';
import { dropUnreadBits } from './unread-bits.ts';

export interface CleanUpOptions {
  /** Whether flip-flops that are constant or equal may go. */
  merge: boolean;
  /** The cells that do something even where nothing reads them. */
  stays: (cell: JsonCell) => boolean;
}

type Rule = (cell: JsonCell, design: Design) => Patch | undefined;

const FOLDS = new Map<string, Rule>(
  (
    [
      [GATES, foldGate],
      [MULTIPLEXERS, foldMultiplexer],
      [TESTS.keys(), (cell, design) => foldTest(cell, TESTS.get(cell.type)?.(cell), design)],
      [SUM_CELLS, foldSum],
      [['$lt', '$le', '$gt', '$ge'], foldComparison],
      [['$div', '$mod', '$divfloor', '$modfloor'], foldDivision],
      [['$shl', '$shr', '$sshl', '$sshr', '$shift', '$shiftx'], foldShift],
    ] satisfies [Iterable<string>, Rule][]
  ).flatMap(([types, rule]) => Array.from(types, (type): [string, Rule] => [type, rule])),
);

/**
 * Takes out of a design what elaboration leaves in it: constants, equal cells, unread bits and dead branches. It also
 * finds enables and resets. A patch is applied only once it is proved. Gives the number of those that were not.
 */
export function cleanUp(design: Design, { merge, stays }: CleanUpOptions): number {
  const checker = keepsValues(design);
  const equals = new EqualCells(design);
  const pending = new Set(cellsInOrder(design, Object.values(design.cells)));
  let [refused, lostRegisters] = [0, 0];
  const apply = (patch: Patch | undefined): boolean => {
    if (!patch) return false;
    if (!checker(patch)) return !++refused;
    const drivers = new Set(patch.removed.flatMap(inputsOf).flatMap((net) => design.driverOf(net) ?? []));
    for (const cell of patch.added.values()) pending.add(cell);
    for (const net of patch.merged.keys()) for (const { owner } of design.readersOf(net)) if (owner) pending.add(owner);
    design.apply(patch);
    design.sweep(drivers);
    return true;
  };
  const isOpen = (cell: JsonCell): boolean => design.has(cell) && !design.isFixed(cell);
  const fold = (): void => {
    for (const cell of pending) {
      pending.delete(cell);
      if (!isOpen(cell)) continue;
      const rule = FOLDS.get(cell.type);
      if (rule && !apply(rule(cell, design))) apply(equals.mergeOperator(cell));
      if (/^\$a(l?dff|dlatch)/.test(cell.type) && apply(foldAsynchronous(cell, design))) continue;
      if (
        merge &&
        REGISTERS.has(cell.type) &&
        (apply(foldConstantBits(cell, design)) || apply(equals.mergeRegister(cell)))
      )
        lostRegisters++;
    }
  };
  const run = (rule: Rule): void => {
    for (const cell of Object.values(design.cells)) if (isOpen(cell)) apply(rule(cell, design));
    fold();
  };

  fold();
  for (let lost = -1; lost < lostRegisters;) {
    lost = lostRegisters;
    run(pruneBranches);
    apply(dropUnreadBits(design, stays));
    fold();
    run(findControls);
  }
  apply(dropUnreadBits(design, stays));
  fold();
  return refused;
}
