import type { JsonBit, JsonCell } from './yosys-json.ts';
import { outputsOf, type Patch } from './design.ts';
import { Evaluator, sumOf } from './sums.ts';

/**
 * Whether a patch of sums gives what it replaces. Both sides are worked out as polynomials in the nets that they read,
 * which takes time in proportion to their partial products, where a SAT solver would not end.
 */
export function keepsSums(patch: Patch): boolean {
  const before = new Map<JsonBit, JsonCell>(
    patch.removed.flatMap((cell) => outputsOf(cell).map((net) => [net, cell] as const)),
  );
  const isResult = (net: JsonBit): boolean => before.has(net) && patch.driverOf(net) !== undefined;
  const [ours, theirs] = [(net: JsonBit) => before.get(net), (net: JsonBit) => patch.driverOf(net)].map(
    (driverOf) => new Evaluator((net) => (isResult(net) ? undefined : driverOf(net))),
  );
  return patch.removed.every((cell) => {
    const [first] = outputsOf(cell).filter(isResult);
    if (first === undefined) return true;
    const [wanted, given] = [sumOf(cell), sumOf(patch.driverOf(first))];
    if (!wanted || !given || wanted.output.join() !== given.output.join()) return false;
    const width = wanted.output.length;
    return ours.total(wanted.terms, width).equals(theirs.total(given.terms, width), width);
  });
}
