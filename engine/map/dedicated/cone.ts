import { cofactor, compose, dependsOn, onesTable, type Table, variableTable } from '../../logic/table.ts';
import type { Cell, Signal } from '../../network/netlist.ts';

/** A function of some signals, all of which it depends on. */
export interface ConeFunction {
  leaves: Signal[];
  table: Table;
}

/** The values that the selects above give to some signals. */
export type Assignment = ReadonlyMap<Signal, boolean>;

/** The cone without the leaves that it ignores. The last leaf moves into each gap. */
function trimmed(given: readonly Signal[], table: Table): ConeFunction {
  const leaves = [...given];
  for (let variable = leaves.length - 1; variable >= 0; variable--) {
    const count = leaves.length;
    if (dependsOn(table, count, variable)) continue;
    const low = table & onesTable(count - 1);
    if (variable === count - 1) table = low;
    else {
      const moved = variableTable(variable, count - 1);
      table = (moved & (table >> (1n << BigInt(count - 1)))) | (~moved & low);
      leaves[variable] = leaves[count - 1];
    }
    leaves.pop();
  }
  return { leaves, table };
}

export function coneOfSignal(signal: Signal): ConeFunction {
  return { leaves: [signal], table: 0b10n };
}

/** A function of some cones. */
export function composed(table: Table, operands: readonly ConeFunction[]): ConeFunction {
  const leaves = [...new Set(operands.flatMap((operand) => operand.leaves))];
  const variable = (leaf: Signal): Table => variableTable(leaves.indexOf(leaf), leaves.length);
  const tables = operands.map((operand) => compose(operand.table, operand.leaves.map(variable), leaves.length));
  return trimmed(leaves, compose(table, tables, leaves.length));
}

export function restricted({ leaves, table }: ConeFunction, variable: number, value: boolean): ConeFunction {
  return trimmed(leaves, cofactor(table, leaves.length, variable, value));
}

/** The fan-ins that would be new leaves if a cell joined the cone. */
export function newLeaves({ leaves }: ConeFunction, { fanins }: Cell, fixed: Assignment): Signal[] {
  return fanins.filter((fanin, pin) => !leaves.includes(fanin) && !fixed.has(fanin) && fanins.indexOf(fanin) === pin);
}

/** The cone with the cell that drives one of its leaves taken in. */
export function expanded(cone: ConeFunction, variable: number, cell: Cell, fixed: Assignment): ConeFunction {
  const [first, ...others] = newLeaves(cone, cell, fixed);
  const leaves = [...cone.leaves.with(variable, first ?? cone.leaves[variable]), ...others];
  const count = leaves.length;
  const repeat = (table: Table): Table => {
    for (let size = cone.leaves.length; size < count; size++) table |= table << (1n << BigInt(size));
    return table;
  };
  const [zero, one] = [false, true].map((value) => repeat(cofactor(cone.table, cone.leaves.length, variable, value)));
  const operands = cell.fanins.map((fanin) => {
    const value = fixed.get(fanin);
    return value === undefined ? variableTable(leaves.indexOf(fanin), count) : value ? onesTable(count) : 0n;
  });
  return trimmed(leaves, zero ^ (compose(cell.table, operands, count) & (zero ^ one)));
}

/** For each leaf, how many leaves are left in the cofactor by 0 and in the cofactor by 1. */
export function cofactorSizes({ leaves, table }: ConeFunction): [number, number][] {
  const count = leaves.length;
  const sizes = leaves.map((): [number, number] => [0, 0]);
  for (let variable = 0; variable < count; variable++) {
    const sensitive = ((table << (1n << BigInt(variable))) ^ table) & variableTable(variable, count);
    for (let select = 0; select < count; select++) {
      if (select === variable) continue;
      const underOne = sensitive & variableTable(select, count);
      if (underOne !== sensitive) sizes[select][0]++;
      if (underOne !== 0n) sizes[select][1]++;
    }
  }
  return sizes;
}
