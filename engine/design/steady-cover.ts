import type { Fabric } from '../fabric/fabric.ts';
import { mapToLuts } from '../map/map-luts.ts';
import { Aig, type AigNetwork, FALSE, type Literal, markCones, muxAt, TRUE } from '../network/aig.ts';
import { aigToNetlist } from '../network/convert.ts';
import { type Cell, MUX_TABLE, type Netlist, netlistLevels, netlistSize, type Signal } from '../network/netlist.ts';
import type { Ternary } from '../network/ternary.ts';
import { CircuitSolver } from '../sat/circuit-solver.ts';
import { circuitRefuter, sweepCheaply } from '../sat/sweeper.ts';
import { groupBy, range } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import { evaluateCells, evaluateGates, isLarge, SteadySignals } from '../verify/steady-signals.ts';

/** A signal that is not shown to be free of hazards within so many conflicts, and this work for all, is taken to have one. */
const CONFLICTS = 2000;
const WORK = { least: 5e7, perGate: 1000 };

/** Tells whether a literal of a graph is always 0, and which literals are equal, as far as that is easy to prove. */
export class QuickProver {
  private readonly budget: Budget;
  private readonly reduced: Aig;
  private readonly copies: ArrayLike<Literal>;
  private readonly solver: CircuitSolver;

  constructor(aig: Aig) {
    ({ reduced: this.reduced, copies: this.copies } = sweepCheaply(aig, new Budget()));
    this.budget = new Budget({ work: WORK.least + WORK.perGate * aig.andCount });
    this.solver = new CircuitSolver(this.reduced);
  }

  classOf(literal: Literal): Literal {
    return this.copies[literal >> 1] ^ (literal & 1);
  }

  isNever(...literals: Literal[]): boolean {
    const all = this.reduced.andAll(literals.map((literal) => this.classOf(literal)));
    const { budget, solver } = this;
    return all === FALSE || (!budget.exhausted && solver.solve(all, CONFLICTS, budget) === 'unsatisfiable');
  }
}

/** The signals that may get further readers. A carry or the driver of a dedicated multiplexer is tied to its cell. */
function sharable({ inputCount, cells }: Netlist): Signal[] {
  const tied = new Set(cells.flatMap(({ kind, fanins }) => (kind === 'dedicated-mux' ? fanins.slice(0, 2) : [])));
  return cells.flatMap(({ kind }, at) => (kind === 'carry' || tied.has(inputCount + at) ? [] : [inputCount + at]));
}

/** Finds for a gate a signal of the netlist that has its value and is at least as steady, as a literal over the signals. */
function matcher(gates: AigNetwork, netlist: Netlist, changing: Uint8Array): (node: number) => Literal | undefined {
  const { inputCount } = netlist;
  const inputsIn = (aig: Aig): Ternary[] =>
    range(inputCount).map((at) => ({ value: aig.input(at), care: changing[at] ? aig.input(inputCount + at) : TRUE }));
  const read = markCones(gates.aig, gates.outputs);
  const isWithin = Array.from(read.subarray(1, gates.aig.firstAnd), Boolean);
  for (const { fanins, kind } of netlist.cells)
    isWithin.push(kind === 'constant' || fanins.every((fanin) => isWithin[fanin]));
  const candidates = sharable(netlist).filter((signal) => isWithin[signal]);
  const [cells, isCandidate] = [{ ...netlist, outputs: candidates }, new Set(candidates)];
  const [aig, own] = [new Aig(2 * inputCount), new Aig(2 * inputCount)];
  const local = isLarge(gates)
    ? new SteadySignals(gates, cells, own, inputsIn(own), circuitRefuter(own, new Budget()))
    : undefined;
  const [bitOf, signals] = [evaluateGates(gates, aig, inputsIn(aig)), evaluateCells(cells, aig, inputsIn(aig))];
  const prover = new QuickProver(aig);
  const byValue = groupBy(candidates, (signal) => prover.classOf(signals[signal].value) >> 1);
  return (node) => {
    const match = local?.matches.get(node)?.find(({ signal }) => isCandidate.has(signal));
    if (match) return 2 * (match.signal + 1) + match.flip;
    const { value, care } = bitOf(2 * node);
    const signal = byValue.get(prover.classOf(value) >> 1)?.find((one) => prover.isNever(care, signals[one].care ^ 1));
    return signal === undefined
      ? undefined
      : (2 * (signal + 1)) ^ prover.classOf(value) ^ prover.classOf(signals[signal].value);
  };
}

/** Each AND as a multiplexer between its first input and 0. */
function asMuxes({ inputCount, cells: gates, outputs }: Netlist): Netlist {
  const cells: Cell[] = [{ kind: 'constant', fanins: [], table: 0n }];
  const add = (cell: Cell): Signal => inputCount + cells.push(cell) - 1;
  const signals = Array.from({ length: inputCount }, (_, input) => input);
  for (const gate of gates) {
    const fanins = gate.fanins.map((fanin) => signals[fanin]);
    if (gate.kind !== 'and') signals.push(add({ ...gate, fanins }));
    else {
      const row = gate.table.toString(2).length - 1;
      const data = row & 1 ? fanins[0] : add({ kind: 'inverter', fanins: [fanins[0]], table: 0b01n });
      const picked = row & 2 ? [inputCount, data] : [data, inputCount];
      signals.push(add({ kind: 'mux', fanins: [...picked, fanins[1]], table: MUX_TABLE }));
    }
  }
  return { inputCount, cells, outputs: outputs.map((output) => signals[output]) };
}

/** Some gates over a netlist's inputs, and those inputs that may be changing while the gates' outputs are looked at. */
export interface SensitiveLogic extends AigNetwork {
  changing: Uint8Array;
}

/**
 * Adds cells to a netlist that glitch no more than some gates do, and gives the signal of each of the gates' outputs.
 * Each cell takes in whole gates. A multiplexer whose select may change gets the term that holds it at 1 between two 1s.
 */
export function withSteadyCover(
  netlist: Netlist,
  parts: readonly SensitiveLogic[],
  fabric: Fabric,
): { cells: Cell[]; signals: Signal[] } {
  const aig = new Aig(netlist.inputCount + netlist.cells.length);
  const outputs = parts.flatMap((part) => {
    const { aig: gates } = part;
    const matchOf = matcher(part, netlist, part.changing);
    const pinsOf = (node: number): Literal[] => muxAt(gates, node) ?? [gates.fanin0[node], gates.fanin1[node], FALSE];
    const copies: (Literal | undefined)[] = range(gates.firstAnd).map((node) => 2 * node);
    const needed = new Set(part.outputs.map((output) => output >> 1));
    for (const node of needed) {
      copies[node] ??= matchOf(node);
      if (copies[node] === undefined) for (const pin of pinsOf(node)) needed.add(pin >> 1);
    }
    const copyOf = (literal: Literal): Literal => (copies[literal >> 1] as Literal) ^ (literal & 1);
    const mayChange = [0, ...part.changing];
    for (let node = gates.firstAnd; node < gates.nodeCount; node++)
      mayChange.push(mayChange[gates.fanin0[node] >> 1] | mayChange[gates.fanin1[node] >> 1]);
    for (const node of [...needed].filter((node) => copies[node] === undefined).sort((a, b) => a - b)) {
      const [select, one, zero] = pinsOf(node).map(copyOf);
      copies[node] = aig.or(aig.mux(select, one, zero), mayChange[pinsOf(node)[0] >> 1] ? aig.and(one, zero) : FALSE);
    }
    return part.outputs.map(copyOf);
  });
  const delays = { arrivals: netlistLevels(netlist), offsets: new Int32Array(outputs.length) };
  const added =
    fabric.cell === 'lut'
      ? mapToLuts(
          { aig, outputs },
          { lutSize: fabric.lutSize, goal: 'area', maxDepth: netlistSize(netlist).depth, delays },
        )
      : aigToNetlist({ aig, outputs });
  const { cells, outputs: signals } = fabric.cell === 'mux' ? asMuxes(added) : added;
  return { cells: [...netlist.cells, ...cells], signals };
}
