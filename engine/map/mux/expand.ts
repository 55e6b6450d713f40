import { cofactor, dependsOn, onesTable, type Table, variableTable } from '../../logic/table.ts';
import { FALSE, type Literal, TRUE } from '../../network/aig.ts';
import { expandTable, type TableBuilder } from '../../network/convert.ts';
import type { Budget } from '../../support/budget.ts';

interface Plan {
  /** The multiplexers of the smallest tree. */
  cost: number;
  variable: number;
}

const MOST_PLANNED_INPUTS = 6;
const WORK_PER_COFACTOR = 60;

/** Builds a table as its smallest tree of multiplexers, in which every branch chooses its own order of variables. */
export function muxTrees(budget: Budget): TableBuilder {
  const plans: Map<Table, Plan>[] = [];
  const planOf = (table: Table, count: number): Plan => {
    const known = (plans[count] ??= new Map()).get(table);
    if (known) return known;
    const ones = onesTable(count);
    let best = { cost: table === 0n || table === ones ? 0 : Infinity, variable: -1 };
    for (let variable = 0; variable < count; variable++) {
      if (!dependsOn(table, count, variable)) continue;
      const low = cofactor(table, count, variable, false);
      const high = cofactor(table, count, variable, true);
      const [lowCost, highCost] = [planOf(low, count).cost, planOf(high, count).cost];
      const below = (low ^ high) === ones ? Math.min(lowCost, highCost) + 1 : lowCost + highCost;
      const cost = table === variableTable(variable, count) ? 0 : 1 + below;
      if (cost < best.cost) best = { cost, variable };
    }
    budget.spend(WORK_PER_COFACTOR * count);
    plans[count].set(table, best);
    return best;
  };
  return (aig, root, fanins) => {
    const count = fanins.length;
    if (count > MOST_PLANNED_INPUTS || budget.exhausted) return expandTable(aig, root, fanins);
    const build = (table: Table): Literal => {
      const { variable } = planOf(table, count);
      if (variable < 0) return table === 0n ? FALSE : TRUE;
      const low = cofactor(table, count, variable, false);
      const high = cofactor(table, count, variable, true);
      const whenZero = build(low);
      return aig.mux(fanins[variable], (low ^ high) === onesTable(count) ? whenZero ^ 1 : build(high), whenZero);
    };
    return build(root);
  };
}
