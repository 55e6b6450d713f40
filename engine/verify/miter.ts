import { Aig, type AigNetwork, copyCones, type Literal } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import { appendNetlist, expandTable } from '../network/convert.ts';
import type { Netlist } from '../network/netlist.ts';
import { range } from '../support/arrays.ts';

/** Two circuits in one graph. Output i is 1 where the logic breaks output i of the specification. */
export interface Miter extends AigNetwork {
  /** 1 for the nodes that may well have an equal in the other circuit, which those inside a LUT seldom have. */
  candidates: Uint8Array;
  /** The nodes before this one are the specification's. */
  firstOfLogic: number;
}

/** With a `domain`, the inputs take only the values that its outputs can have. */
export interface Claim extends Specification {
  domain?: AigNetwork;
}

export function buildMiter(specification: Claim, logic: Netlist | AigNetwork): Miter {
  const size = 'aig' in logic ? logic.aig.andCount : 8 * logic.cells.length;
  const aig = new Aig(specification.aig.inputCount, specification.aig.andCount + size);
  const { domain } = specification;
  const inputs = domain && copyCones(domain.aig, domain.outputs, aig);
  const values = copyCones(specification.aig, specification.values, aig, inputs);
  const valuesEnd = aig.nodeCount;
  const cares = copyCones(specification.aig, specification.cares, aig, inputs);
  const caresEnd = aig.nodeCount;
  const { actual, signals } = append(aig, logic, inputs);
  const outputs = values.map((value, index) => aig.and(cares[index], aig.xor(value, actual[index])));
  const candidates = new Uint8Array(aig.nodeCount).fill(1, 0, valuesEnd);
  for (const literal of signals) candidates[literal >> 1] = 1;
  return { aig, outputs, candidates, firstOfLogic: caresEnd };
}

/** Gives the logic's outputs, and the outputs of all its cells or gates. */
function append(aig: Aig, logic: Netlist | AigNetwork, inputs?: Literal[]): { actual: Literal[]; signals: Literal[] } {
  if (!('aig' in logic)) {
    const signals = appendNetlist(aig, logic, expandTable, inputs);
    return { actual: logic.outputs.map((output) => signals[output]), signals };
  }
  const first = aig.nodeCount;
  const actual = copyCones(logic.aig, logic.outputs, aig, inputs);
  return { actual, signals: range(aig.nodeCount - first).map((gate) => 2 * (first + gate)) };
}
