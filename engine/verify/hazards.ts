// A hazard is a glitch that some delays can bring about. Three-valued simulation finds them (Eichelberger, "Hazard
// detection in combinational and sequential switching circuits"): an output that stays known cannot glitch.
import { Aig, type AigNetwork, copyCones, FALSE, type Literal, TRUE } from '../network/aig.ts';
import type { Netlist } from '../network/netlist.ts';
import type { Ternary } from '../network/ternary.ts';
import type { Refuter } from '../sat/sweeper.ts';
import { groupBy, range } from '../support/arrays.ts';
import type { Obligations } from './obligations.ts';
import { evaluateCells, evaluateGates, isLarge, SteadySignals } from './steady-signals.ts';

/**
 * For each obligation, where the netlist can glitch though the specification's gates cannot. The graph's inputs are the
 * values of the logic's inputs, and then whether each is steady. `refuterFor` gives the solver for local questions.
 */
export function hazardsIn(
  { specification, netlist, changing }: Obligations,
  refuterFor: (aig: Aig) => Refuter,
): AigNetwork {
  const { inputCount } = netlist;
  const { aig: source, domain } = specification;
  const inputsIn = (aig: Aig, marks: Uint8Array): Ternary[] => {
    const values = domain ? copyCones(domain.aig, domain.outputs, aig) : range(inputCount).map((at) => aig.input(at));
    return values.map((value, at) => ({ value, care: marks[at] ? aig.input(inputCount + at) : TRUE }));
  };
  const gatesOf = (group: readonly number[]): AigNetwork => ({
    aig: source,
    outputs: group.flatMap((at) => [specification.values[at], specification.cares[at]]),
  });
  const cellsOf = (group: readonly number[]): Netlist => ({
    ...netlist,
    outputs: group.map((at) => netlist.outputs[at]),
  });
  const hazardOf = (
    at: number,
    aig: Aig,
    gateOf: (literal: Literal) => Ternary,
    signals: readonly Ternary[],
  ): Literal => {
    const [value, matters] = [gateOf(specification.values[at]), gateOf(specification.cares[at])];
    return aig.andAll([value.care, signals[netlist.outputs[at]].care ^ 1, matters.care, matters.value]);
  };

  const aig = new Aig(2 * inputCount);
  const outputs = changing.map(() => FALSE);
  for (const [marks, all] of groupBy(range(changing.length), (at) => changing[at])) {
    if (!marks?.includes(1)) continue;
    const reached = Array.from(marks, Boolean);
    for (const { fanins } of netlist.cells) reached.push(fanins.some((fanin) => reached[fanin]));
    let group = all.filter((at) => reached[netlist.outputs[at]]);
    if (group.length === 0) continue;
    if (isLarge(gatesOf(group))) {
      const own = new Aig(2 * inputCount);
      const steady = new SteadySignals(gatesOf(group), cellsOf(group), own, inputsIn(own, marks), refuterFor(own));
      group = group.filter((at) => !steady.isNever(hazardOf(at, own, steady.gateOf, steady.signals)));
    }
    const inputs = inputsIn(aig, marks);
    const [gateOf, signals] = [evaluateGates(gatesOf(group), aig, inputs), evaluateCells(cellsOf(group), aig, inputs)];
    for (const at of group) outputs[at] = hazardOf(at, aig, gateOf, signals);
  }
  return { aig, outputs };
}
