import { ONE, ZERO } from '../../engine/bdd/bdd.ts';
import { tableBit, tableFromRows } from '../../engine/logic/table.ts';

/** The BDD of a truth table, whose row's low bit is variable 0. */
export function fromTable(bdd, table, variables = bdd.variableCount) {
  const build = (variable, row) => {
    if (variable === variables) return tableBit(table, row) ? ONE : ZERO;
    return bdd.ite(bdd.variable(variable), build(variable + 1, row | (1 << variable)), build(variable + 1, row));
  };
  return build(0, 0);
}

export function toTable(bdd, f, variables = bdd.variableCount) {
  return tableFromRows(variables, (row) => bdd.evaluate(f, (variable) => ((row >> variable) & 1) === 1));
}

export function randomTable(random, variables, density = 0.5) {
  return tableFromRows(variables, () => random.chance(density));
}
