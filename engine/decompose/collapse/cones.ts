import { Aig, type AigNetwork, type Literal, TRUE } from '../../network/aig.ts';
import type { Specification } from '../../network/circuit.ts';
import type { Budget } from '../../support/budget.ts';

/** The logic of one output, as a graph on just the inputs that it reads. Its outputs are the value and the care. */
export interface OutputCone extends AigNetwork {
  output: number;
  /** The specification's input for each input of the graph. */
  inputs: number[];
}

const MOST_INPUTS = 400;
const MOST_GATES = 8000;
const WORK_PER_NODE = 12;

/** The cones that are small enough to collapse. A care set that would make a cone too large is left out. */
export function conesOf({ aig, values, cares }: Specification, budget: Budget): OutputCone[] {
  const visits = new Int32Array(aig.nodeCount);
  let stamp = 0;
  const nodesUnder = (roots: Literal[]): Int32Array | undefined => {
    const nodes: number[] = [];
    let inputs = 0;
    visits[0] = ++stamp;
    const visit = (literal: Literal): void => {
      if (visits[literal >> 1] !== stamp) nodes.push(literal >> 1);
      visits[literal >> 1] = stamp;
    };
    roots.forEach(visit);
    let at = 0;
    for (; at < nodes.length && inputs <= MOST_INPUTS && at <= MOST_GATES; at++) {
      const node = nodes[at];
      if (!aig.isAnd(node)) inputs++;
      else for (const fanins of [aig.fanin0, aig.fanin1]) visit(fanins[node]);
    }
    budget.charge(WORK_PER_NODE * at);
    return at === nodes.length ? Int32Array.from(nodes).sort() : undefined;
  };
  const found = values.flatMap((value, output) => {
    for (const care of aig.isAnd(value >> 1) ? new Set([cares[output], TRUE]) : []) {
      const nodes = nodesUnder([value, care]);
      if (nodes) return { output, nodes, roots: [value, care] };
    }
    return [];
  });

  const copies = new Int32Array(aig.nodeCount);
  const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
  return found.map(({ output, nodes, roots }) => {
    const inputs = [...nodes.filter((node) => !aig.isAnd(node))].map((node) => node - 1);
    const cone = new Aig(inputs.length, nodes.length);
    inputs.forEach((input, index) => (copies[input + 1] = cone.input(index)));
    for (const node of nodes.subarray(inputs.length)) {
      copies[node] = cone.and(copyOf(aig.fanin0[node]), copyOf(aig.fanin1[node]));
    }
    return { aig: cone, outputs: roots.map(copyOf), output, inputs };
  });
}
