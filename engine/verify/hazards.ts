// A hazard is a glitch that some delays can bring about. Three-valued simulation finds them (Eichelberger, "Hazard
// detection in combinational and sequential switching circuits"): the inputs that are changing are x, and an output that
// stays known cannot glitch. A LUT or a multiplexer stays known wherever all that it may pick agrees.
import { Aig, type AigNetwork, copyCones, FALSE, type Literal, markCones, muxAt, TRUE } from '../network/aig.ts';
import { markUsed, type Netlist } from '../network/netlist.ts';
import { choose, known, lookUp, type Ternary } from '../network/ternary.ts';
import { groupBy, range } from '../support/arrays.ts';
import type { Obligations } from './obligations.ts';

/** Evaluates the gates that some roots depend on, and gives a function that looks up a literal among them. */
export function evaluateGates(
  source: Aig,
  roots: readonly Literal[],
  aig: Aig,
  inputs: readonly Ternary[],
): (literal: Literal) => Ternary {
  const marks = markCones(source, roots);
  const bits = [known(FALSE), ...inputs];
  const bitOf = (literal: Literal): Ternary => {
    const { value, care } = bits[literal >> 1];
    return { value: value ^ (literal & 1), care };
  };
  for (let node = source.firstAnd; node < source.nodeCount; node++) {
    if (!marks[node]) continue;
    const [select, one, zero] = muxAt(source, node) ?? [source.fanin0[node], source.fanin1[node], FALSE];
    bits[node] = choose(aig, bitOf(select), bitOf(one), bitOf(zero));
  }
  return bitOf;
}

/** Evaluates the signals that a netlist's outputs depend on. The others are 0. */
export function evaluateCells(netlist: Netlist, aig: Aig, inputs: readonly Ternary[]): Ternary[] {
  const used = markUsed(netlist);
  const bits = [...inputs];
  for (const { table, fanins } of netlist.cells) {
    const operands = fanins.map((fanin) => bits[fanin]);
    bits.push(used[bits.length] ? lookUp(aig, table, operands) : known(FALSE));
  }
  return bits;
}

/**
 * For each obligation, where the netlist can glitch though the specification's gates cannot. The graph's inputs are the
 * values of the logic's inputs, and then whether each is steady.
 */
export function hazardsIn({ specification, netlist, changing }: Obligations): AigNetwork {
  const { inputCount } = netlist;
  const { aig: source, domain } = specification;
  const aig = new Aig(2 * inputCount);
  const values = domain ? copyCones(domain.aig, domain.outputs, aig) : range(inputCount).map((at) => aig.input(at));
  const outputs = changing.map(() => FALSE);
  for (const [marks, all] of groupBy(range(changing.length), (at) => changing[at])) {
    if (!marks?.includes(1)) continue;
    const reached = Array.from(marks, Boolean);
    for (const { fanins } of netlist.cells) reached.push(fanins.some((fanin) => reached[fanin]));
    const group = all.filter((at) => reached[netlist.outputs[at]]);
    if (group.length === 0) continue;
    const inputs = values.map((value, at) => ({ value, care: marks[at] ? aig.input(inputCount + at) : TRUE }));
    const roots = group.flatMap((at) => [specification.values[at], specification.cares[at]]);
    const wanted = evaluateGates(source, roots, aig, inputs);
    const given = evaluateCells({ ...netlist, outputs: group.map((at) => netlist.outputs[at]) }, aig, inputs);
    for (const at of group) {
      const [value, matters] = [wanted(specification.values[at]), wanted(specification.cares[at])];
      outputs[at] = aig.andAll([value.care, given[netlist.outputs[at]].care ^ 1, matters.care, matters.value]);
    }
  }
  return { aig, outputs };
}
