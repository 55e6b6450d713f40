import { type Aig, FALSE, type Literal, TRUE } from '../../network/aig.ts';
import { expandTable } from '../../network/convert.ts';
import { choose, known, lookUp, type Ternary, X } from '../../network/ternary.ts';
import type { Gate } from './gates.ts';

/** A `case`, whose conditions exclude each other. It is x where any branch that may be taken is, or where two differ. */
function select(aig: Aig, [fallback, ...branches]: readonly Ternary[]): Ternary {
  const conditions = branches.filter((_, at) => at % 2 === 0);
  const results = [...branches.filter((_, at) => at % 2 === 1), fallback];
  const none = (literals: Literal[]): Literal => aig.orAll(literals) ^ 1;
  const some = (taken: Literal[], test: (result: Ternary) => Literal): Literal =>
    aig.orAll(results.map((result, at) => aig.and(taken[at], test(result))));
  const listed = conditions.map(({ value }) => value);
  const taken = [...listed, none(listed)];
  const value = some(taken, (result) => result.value);
  if (conditions.every(({ care }) => care === TRUE)) return { value, care: some(taken, ({ care }) => care ^ 1) ^ 1 };
  const possible = conditions.map((condition) => aig.or(condition.value, condition.care ^ 1));
  possible.push(none(conditions.map((condition) => aig.and(condition.value, condition.care))));
  const mayBeOne = some(possible, (result) => aig.or(result.value, result.care ^ 1));
  const mayBeZero = some(possible, (result) => aig.or(result.value ^ 1, result.care ^ 1));
  return { value, care: aig.and(mayBeOne, mayBeZero) ^ 1 };
}

/** Where more than one of some conditions is known to hold. */
export function severalOf(aig: Aig, conditions: readonly Ternary[]): Literal {
  let [some, several] = [FALSE, FALSE];
  for (const { value, care } of conditions) {
    const holds = aig.and(value, care);
    [some, several] = [aig.or(some, holds), aig.or(several, aig.and(some, holds))];
  }
  return several;
}

/** Never x where Yosys's model of the cell is not, so no don't care is made up. */
export function evaluateGate(aig: Aig, { kind, table, unique }: Gate, inputs: readonly Ternary[]): Ternary {
  if (kind === 'wire' || kind === 'boundary') return inputs[0];
  if (kind === 'known') return known(inputs[0].care);
  if (kind === 'select') {
    const { value, care } = select(aig, inputs);
    const overlap = unique
      ? severalOf(
          aig,
          inputs.filter((_, at) => at % 2 === 1),
        )
      : FALSE;
    return { value, care: aig.and(care, overlap ^ 1) };
  }
  if (kind === 'mux') return inputs[0] === X && inputs[1] === X ? X : choose(aig, inputs[2], inputs[1], inputs[0]);
  if (inputs.some(({ care }) => care !== TRUE)) return lookUp(aig, table, inputs);
  return known(
    expandTable(
      aig,
      table,
      inputs.map(({ value }) => value),
    ),
  );
}
