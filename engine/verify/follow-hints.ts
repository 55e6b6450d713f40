import type { Literal } from '../network/aig.ts';
import { expandTable } from '../network/convert.ts';
import type { Hints, Names } from '../network/derivation.ts';
import type { Netlist } from '../network/netlist.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { Breaks } from '../support/event-loop.ts';
import { Equalities } from './equalities.ts';

/**
 * Proves two netlists equal on all inputs, by proving in turn each equality that the hints claim. One that is false or
 * hard is left out, so wrong hints can only make the proof fail.
 */
export async function followHints(first: Netlist, second: Netlist, hints: Hints, budget: Budget): Promise<boolean> {
  const graph = new Equalities(first.inputCount, budget);
  const inputs = range(first.inputCount).map((input) => graph.input(input));
  const named = new Map<number, Literal>();
  const breaks = new Breaks(budget);

  /** Builds the nodes of one circuit that `literals` lacks, and unites each with its namesake. */
  const append = async (
    literals: Literal[],
    count: number,
    names: Names,
    build: (node: number) => Literal,
  ): Promise<void> => {
    graph.generation++;
    for (let node = 0; node < count && !budget.exhausted; node++) {
      const literal = (literals[node] ??= build(node)) ^ (names[node] & 1);
      const namesake = named.get(names[node] >> 1);
      if (namesake !== undefined) graph.unite(namesake, literal);
      else if (names[node]) named.set(names[node] >> 1, literal);
      if (breaks.due) await breaks.take();
    }
  };
  const appendNetlist = async ({ inputCount, cells, outputs }: Netlist, names: Names): Promise<Literal[]> => {
    const literals = [...inputs];
    await append(literals, inputCount + cells.length, names, (signal) => {
      const { table, fanins } = cells[signal - inputCount];
      return expandTable(
        graph,
        table,
        fanins.map((fanin) => graph.classOf(literals[fanin])),
      );
    });
    return outputs.map((output) => literals[output]);
  };

  const expected = await appendNetlist(first, hints.before);
  for (const { gates, names } of hints.graphs) {
    const literals = [0, ...inputs];
    const copyOf = (literal: Literal): Literal => literals[literal >> 1] ^ (literal & 1);
    await append(literals, gates.nodeCount, names, (node) =>
      graph.and(copyOf(gates.fanin0[node]), copyOf(gates.fanin1[node])),
    );
  }
  const actual = await appendNetlist(second, hints.after);
  return !budget.exhausted && expected.every((literal, output) => graph.unite(literal, actual[output]));
}
