// A table, such as an S-box or a small ROM, is many gates on a few signals. Optimising those gates finds little, and decomposing
// its function takes about half the LUTs.
import { boundSetMethod } from '../decompose/bound-set/method.ts';
import type { Fabric } from '../fabric/fabric.ts';
import { mapToLuts } from '../map/map-luts.ts';
import { Aig, type AigNetwork } from '../network/aig.ts';
import { fullySpecified } from '../network/circuit.ts';
import { GraphCopy } from '../network/cut-logic.ts';
import type { Netlist } from '../network/netlist.ts';
import { factorTable } from '../optimize/factor-table.ts';
import { runScript, SCRIPTS } from '../optimize/scripts.ts';
import { Budget } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';
import { Random } from '../support/random.ts';
import { type Cut, type Machine, movedTo, valuesOf } from './machine.ts';
import { postOrder } from './retiming/editor.ts';
import { type GateTable, TableFinder } from './table-finder.ts';

const WORK_PER_GATE = 5000;
/** A decomposition is kept apart from the logic around it, so it has to take at most this share of the gates' LUTs. */
const MOST_SHARE = 0.8;

function networkOf(source: Aig, { leaves, outputs }: GateTable): AigNetwork {
  const aig = new Aig(leaves.length);
  const copy = new GraphCopy(source, aig);
  leaves.forEach((leaf, at) => copy.replace(2 * leaf, aig.input(at)));
  return { aig, outputs: outputs.map((output) => copy.of(2 * output)) };
}

/** A table's LUTs, if they are so few that they pay. */
function decomposed(source: Aig, table: GateTable, { lutSize }: Fabric): Netlist | undefined {
  const network = networkOf(source, table);
  const budget = new Budget({ work: WORK_PER_GATE * table.gates.length });
  const context = { lutSize, goal: 'depth', variant: 0, budget, random: new Random(1) } as const;
  const luts = attempt(() => boundSetMethod(fullySpecified(network), context) as Netlist);
  const shrunk = runScript(network, SCRIPTS.quick, { keepDepth: false, budget: new Budget() });
  const plain = mapToLuts(shrunk, { lutSize, goal: 'area', quick: true });
  return luts && luts.cells.length <= MOST_SHARE * plain.cells.length ? luts : undefined;
}

/** The machine with LUTs in the place of its tables. Wires between the LUTs hold them through the optimisation of the gates. */
export function withTablesDecomposed(machine: Machine, fabric: Fabric): Machine {
  const { aig: source } = machine;
  const tables = new TableFinder(source, valuesOf(machine)).tables().flatMap((table) => {
    const luts = decomposed(source, table, fabric);
    return luts ? [{ ...table, luts }] : [];
  });
  if (tables.length === 0) return machine;
  // A table comes after those whose outputs it reads.
  tables.sort((a, b) => Math.max(...a.leaves) - Math.max(...b.leaves));
  const innerOf = ({ inputCount, cells }: Netlist): Set<number> =>
    new Set(cells.flatMap(({ fanins }) => fanins.filter((fanin) => fanin >= inputCount)));
  const aig = new Aig(
    tables.reduce((count, { luts }) => count + innerOf(luts).size, source.inputCount),
    source.andCount,
  );
  const copy = new GraphCopy(source, aig);
  for (let input = 0; input < source.inputCount; input++) copy.setInput(input, aig.input(input));
  const wires: Cut[] = [];
  for (const { leaves, outputs, luts } of tables) {
    const [signals, inner] = [leaves.map((leaf) => copy.of(2 * leaf)), innerOf(luts)];
    for (const { fanins, table } of luts.cells) {
      const value = factorTable(
        aig,
        table,
        fanins.map((fanin) => signals[fanin]),
      );
      const input = source.inputCount + wires.length;
      if (inner.has(signals.length)) wires.push({ kind: 'wire', operands: [value], input });
      signals.push(inner.has(signals.length) ? aig.input(input) : value);
    }
    outputs.forEach((output, at) => copy.replace(2 * output, signals[luts.outputs[at]]));
  }
  const moved = movedTo(machine, aig, (literal) => copy.of(literal));
  return { ...moved, cuts: inOrder(aig, [...moved.cuts, ...wires]) };
}

/** Some cuts, each after those whose results it reads. */
function inOrder(aig: Aig, cuts: readonly Cut[]): Cut[] {
  const cutAt = new Map(
    cuts.flatMap((cut) => (cut.kind === 'adder' ? [1, 2] : [1]).map((at) => [cut.input + at, cut])),
  );
  const faninsOf = (node: number): number[] =>
    (aig.isAnd(node) ? [aig.fanin0[node], aig.fanin1[node]] : (cutAt.get(node)?.operands ?? [])).map((one) => one >> 1);
  const nodes = postOrder(
    cuts.map(({ input }) => input + 1),
    faninsOf,
  );
  return [...new Set(nodes.flatMap((node) => cutAt.get(node) ?? []))];
}
