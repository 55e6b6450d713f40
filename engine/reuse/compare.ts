import { Aig, FALSE, type Literal } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import { expandTable } from '../network/convert.ts';
import type { Cell, Signal } from '../network/netlist.ts';
import type { Witness } from '../sat/solver.ts';
import { sweepCheaply } from '../sat/sweeper.ts';
import { Budget } from '../support/budget.ts';

/** Earlier cells on a specification's inputs. */
export interface Overlay {
  cells: Cell[];
  /** For each output of the specification, the signal that may still give it. */
  outputs: (Signal | undefined)[];
  /** The cells whose place a literal of the specification takes. */
  replaced: Map<Signal, Literal>;
}

export interface Comparison {
  /** Marks the outputs for which no difference was found. The run's proof has the last word on them. */
  isRight: Uint8Array;
  /** For the nodes of the specification that an input or a cell equals: twice that signal, plus one for its complement. */
  equals: Map<number, Literal>;
  /** Inputs under which outputs are wrong. */
  witnesses: Witness[];
}

const OUTPUT_CONFLICTS = 2000;

/** Both in one graph, in which the specification's nodes have their own numbers. */
export function bothOf(
  { aig: source, values, cares }: Specification,
  { cells, outputs, replaced }: Overlay,
): { aig: Aig; signals: Literal[]; differences: Literal[] } {
  const aig = new Aig(source.inputCount, source.andCount + 8 * cells.length);
  for (let node = source.firstAnd; node < source.nodeCount; node++) aig.and(source.fanin0[node], source.fanin1[node]);
  const signals = Array.from({ length: aig.inputCount }, (_, input) => aig.input(input));
  for (const { table, fanins } of cells)
    signals.push(
      replaced.get(signals.length) ??
        expandTable(
          aig,
          table,
          fanins.map((fanin) => signals[fanin]),
        ),
    );
  const differences = outputs.map((signal, at) =>
    signal === undefined ? FALSE : aig.and(cares[at], aig.xor(values[at], signals[signal])),
  );
  return { aig, signals, differences };
}

export function compare(specification: Specification, overlay: Overlay): Comparison {
  const { aig, signals, differences } = bothOf(specification, overlay);
  const { nodeCount, firstAnd } = specification.aig;
  const candidates = new Uint8Array(aig.nodeCount).fill(1, 0, nodeCount);
  for (const literal of signals) candidates[literal >> 1] = 1;
  const sweeper = sweepCheaply(aig, new Budget(), candidates);

  const witnesses: Witness[] = [];
  const isRight = Uint8Array.from(differences, (difference, at) => {
    const literal = sweeper.copyOf(difference);
    const verdict =
      literal === FALSE ? 'proved' : (sweeper.refuteLocally(literal) ?? sweeper.refute(literal, OUTPUT_CONFLICTS));
    if (verdict && verdict !== 'proved') witnesses.push(verdict);
    return Number(overlay.outputs[at] !== undefined && (verdict === undefined || verdict === 'proved'));
  });

  // What a dedicated multiplexer picks from may have no other reader.
  const inTrees = new Set(
    overlay.cells.flatMap(({ kind, fanins }) => (kind === 'dedicated-mux' ? fanins.slice(0, 2) : [])),
  );
  const signalOf = new Map<number, Literal>();
  signals.forEach((literal, signal) => {
    const copy = sweeper.copyOf(literal);
    if (copy > 1 && !signalOf.has(copy >> 1) && !inTrees.has(signal) && !overlay.replaced.has(signal))
      signalOf.set(copy >> 1, 2 * signal + (copy & 1));
  });
  const equals = new Map<number, Literal>();
  for (let node = firstAnd; node < nodeCount; node++) {
    const copy = sweeper.copyOf(2 * node);
    const literal = signalOf.get(copy >> 1);
    if (literal !== undefined) equals.set(node, literal ^ (copy & 1));
  }
  return { isRight, equals, witnesses };
}
