import { onesTable, type Table } from '../logic/table.ts';
import { Aig, type AigNetwork, compact, copyCones, FALSE, type Literal, TRUE } from './aig.ts';
import type { Specification } from './circuit.ts';
import type { Cell, Netlist, Signal } from './netlist.ts';

/** Builds a table by Shannon expansion: quick and plain, with no attempt at the fewest gates. */
export function expandTable(
  aig: Aig,
  table: Table,
  fanins: readonly Literal[],
  count: number = fanins.length,
): Literal {
  if (table === 0n) return FALSE;
  if (table === onesTable(count)) return TRUE;
  const ones = onesTable(count - 1);
  const low = table & ones;
  const high = table >> (1n << BigInt(count - 1));
  const whenZero = expandTable(aig, low, fanins, count - 1);
  if (low === high) return whenZero;
  const whenOne = (low ^ high) === ones ? whenZero ^ 1 : expandTable(aig, high, fanins, count - 1);
  return aig.mux(fanins[count - 1], whenOne, whenZero);
}

export type TableBuilder = (aig: Aig, table: Table, fanins: readonly Literal[]) => Literal;

/** Builds a netlist in a graph, on that graph's inputs unless others are given. Gives the literal of every signal. */
export function appendNetlist(
  aig: Aig,
  netlist: Netlist,
  build: TableBuilder = expandTable,
  inputs?: readonly Literal[],
): Literal[] {
  const literals = Array.from({ length: netlist.inputCount }, (_, index) => inputs?.[index] ?? aig.input(index));
  for (const { table, fanins } of netlist.cells) {
    const operands = fanins.map((fanin) => literals[fanin]);
    literals.push(build(aig, table, operands));
  }
  return literals;
}

export function netlistToAig(netlist: Netlist, build: TableBuilder = expandTable): AigNetwork {
  const aig = new Aig(netlist.inputCount, 4 * netlist.cells.length);
  const literals = appendNetlist(aig, netlist, build);
  return compact({ aig, outputs: netlist.outputs.map((output) => literals[output]) });
}

/** The same specification, with its values given by a netlist that is right. */
export function restated({ aig: source, cares }: Specification, netlist: Netlist): Specification {
  const aig = new Aig(source.inputCount, 8 * netlist.cells.length);
  const signals = appendNetlist(aig, netlist);
  return { aig, values: netlist.outputs.map((output) => signals[output]), cares: copyCones(source, cares, aig) };
}

/** A netlist of the `aig` fabric: a cell for each AND node, and an inverter for each complemented output. */
export function aigToNetlist(network: AigNetwork): Netlist {
  const { aig, outputs } = compact(network);
  const { inputCount } = aig;
  const cells: Cell[] = [];
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
    const [a, b] = [aig.fanin0[node], aig.fanin1[node]];
    const onlyRow = 3 - (a & 1) - 2 * (b & 1);
    cells.push({ kind: 'and', fanins: [(a >> 1) - 1, (b >> 1) - 1], table: 1n << BigInt(onlyRow) });
  }
  const extras = new Map<Literal, Signal>();
  const signalOf = (output: Literal): Signal => {
    const signal = (output >> 1) - 1;
    if (signal >= 0 && !(output & 1)) return signal;
    const extra = extras.get(output) ?? inputCount + cells.length;
    if (extras.has(output)) return extra;
    extras.set(output, extra);
    if (signal < 0) cells.push({ kind: 'constant', fanins: [], table: BigInt(output) });
    else cells.push({ kind: 'inverter', fanins: [signal], table: 0b01n });
    return extra;
  };
  return { inputCount, outputs: outputs.map(signalOf), cells };
}
