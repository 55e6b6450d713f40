import { decodeCircuit } from '../../db/decode.ts';
import { type Diagram, drawMinimization } from '../../engine/minimize/drawing.ts';
import { minimizationReport } from '../../engine/minimize/report.ts';
import { compact } from '../../engine/network/aig.ts';
import type { Circuit } from '../../engine/network/circuit.ts';
import { logicInputNames, logicOutputNames } from '../../engine/network/ports.ts';
import { InputError } from '../../engine/support/errors.ts';
import type { BddEdge, BddGraph, BddView, HeuristicsView } from '../api.ts';
import { analysisBudget } from './budget.ts';

const MOST_NODES_DRAWN = 400;
const TERMINALS = { one: 'one', zero: 'zero', dontCare: 'dont-care' } as const;

/**
 * A small circuit's outputs share one variable order, as in `caremap minimize`. In a circuit of more gates than this
 * an output is taken alone, because its BDD is often small where that of the whole is out of reach.
 */
const MOST_GATES_TOGETHER = 2000;

/** The circuit whose BDD is built to show an output, and that output's position in it. */
function circuitFor(logic: Uint8Array, output: number): { circuit: Circuit; position: number } {
  const circuit = decodeCircuit(logic);
  const { ports, values, cares } = circuit;
  if (circuit.aig.andCount <= MOST_GATES_TOGETHER || output >= values.length) return { circuit, position: output };
  const { aig, outputs } = compact({ aig: circuit.aig, outputs: [values[output], cares[output]] });
  const names = { name: ports.name, inputs: logicInputNames(ports), outputs: [logicOutputNames(ports)[output]] };
  const alone = { aig, values: [outputs[0]], cares: [outputs[1]], ports: { ...names, latches: [], controls: [] } };
  return { circuit: alone, position: 0 };
}

export function bddView({
  logic,
  output,
  heuristic,
}: {
  logic: Uint8Array;
  output: number;
  heuristic: string;
}): BddView {
  const { circuit, position } = circuitFor(logic, output);
  const options = { heuristic, maxNodes: MOST_NODES_DRAWN, budget: analysisBudget() };
  const drawing = drawMinimization(circuit, position, options);
  const { listed, before, after, lowerBound, order: all } = drawing;
  const used = new Set([listed, before, after].flatMap(({ truncated, levels }) => (truncated ? [] : levels)));
  const order = all.filter((name) => used.has(name));
  const [asListed, specification, cover] = [listed, before, after].map((diagram) => graphOf(diagram, order));
  return { order, heuristic, before: asListed, specification, after: cover, lowerBound };
}

function graphOf({ size, truncated, root, nodes, edges }: Diagram, order: readonly string[]): BddGraph {
  if (truncated) return { size };
  const inner = nodes.filter(({ kind }) => kind === 'variable');
  const targets = new Map<number, BddEdge['to']>(inner.map(({ id }, position) => [id, position]));
  for (const { id, kind } of nodes) if (kind !== 'variable' && kind !== 'more') targets.set(id, TERMINALS[kind]);
  const edgeOf = ({ to, complemented }: Diagram['root']): BddEdge => ({
    to: targets.get(to) as BddEdge['to'],
    complement: complemented,
  });
  const drawn = inner.map(({ id, label }) => {
    const [then, otherwise] = ['then', 'else'].flatMap((wanted) =>
      edges.filter(({ from, branch }) => from === id && branch === wanted),
    );
    return { level: order.indexOf(label), then: edgeOf(then), else: edgeOf(otherwise) };
  });
  return { size, drawing: { root: edgeOf(root), nodes: drawn } };
}

/** Of one output, or of all. */
export function heuristicsView({ logic, output }: { logic: Uint8Array; output?: number }): HeuristicsView {
  const budget = analysisBudget();
  const one = output === undefined ? undefined : circuitFor(logic, output);
  if (one && one.position >= one.circuit.values.length) throw new InputError(`the circuit has no output ${output}`);
  const { heuristics, outputs } = one
    ? minimizationReport(one.circuit, { budget, outputs: [one.position] })
    : minimizationReport(decodeCircuit(logic), { budget });
  const rows = outputs.map(({ name, original, lowerBound, sizes }, position) => ({
    output: output ?? position,
    name,
    original,
    lowerBound,
    sizes: heuristics.flatMap((heuristic) => sizes[heuristic] ?? []),
  }));
  const isComplete = ({ sizes }: { sizes: number[] }): boolean => sizes.length === heuristics.length;
  return {
    heuristics,
    outputs: rows.filter(isComplete),
    skipped: rows.filter((row) => !isComplete(row)).map(({ name }) => name),
  };
}
