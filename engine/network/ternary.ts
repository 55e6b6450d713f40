import { onesTable, type Table } from '../logic/table.ts';
import { type Aig, FALSE, type Literal, TRUE } from './aig.ts';

/**
 * A bit that is 0, 1 or x for each row of the inputs. Where `care` is 0 it is x, and `value` is what some choice for
 * the source's x's gives.
 */
export interface Ternary {
  value: Literal;
  care: Literal;
}

export const X: Ternary = { value: FALSE, care: FALSE };

export const known = (value: Literal): Ternary => ({ value, care: TRUE });

/** Under a select that is x, the result is known only where both branches are known and agree. */
export function choose(aig: Aig, select: Ternary, one: Ternary, zero: Ternary): Ternary {
  const value = one === X ? zero.value : zero === X ? one.value : aig.mux(select.value, one.value, zero.value);
  const chosen = aig.mux(select.value, one.care, zero.care);
  if (select.care === TRUE) return { value, care: chosen };
  const agree = aig.andAll([one.care, zero.care, aig.xor(one.value, zero.value) ^ 1]);
  return { value, care: aig.mux(select.care, chosen, agree) };
}

/** Known wherever every choice for the inputs that are x gives the same result. */
export function lookUp(aig: Aig, table: Table, inputs: readonly Ternary[], count: number = inputs.length): Ternary {
  if (table === 0n || table === onesTable(count)) return known(table ? TRUE : FALSE);
  const low = table & onesTable(count - 1);
  const high = table >> (1n << BigInt(count - 1));
  const zero = lookUp(aig, low, inputs, count - 1);
  return low === high ? zero : choose(aig, inputs[count - 1], lookUp(aig, high, inputs, count - 1), zero);
}
