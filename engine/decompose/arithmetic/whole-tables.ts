import type { Specification } from '../../network/circuit.ts';
import { planExhaustive, truthTables } from '../../network/exhaustive.ts';
import type { Budget } from '../../support/budget.ts';
import { LimitError } from '../../support/errors.ts';

const MOST_INPUTS = 20;

/** The outputs' truth tables, over the inputs that they read. The first of those is the low bit of a row's number. */
export interface WholeTables {
  inputs: number[];
  tables: Int32Array[];
}

/** Throws `LimitError` where there are too many inputs. */
export function wholeTables({ aig, values }: Specification, budget: Budget): WholeTables {
  const plan = planExhaustive({ aig, outputs: values });
  if (plan.inputs.length > MOST_INPUTS || plan.work > budget.remaining)
    throw new LimitError('the truth tables are too large');
  const { words, bits } = truthTables(plan, budget);
  return { inputs: plan.inputs, tables: values.map((_, output) => bits.slice(output * words, (output + 1) * words)) };
}
