import { Aig, FALSE, type Literal } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import { appendNetlist } from '../network/convert.ts';
import type { Cell, Signal } from '../network/netlist.ts';
import { sweepCheaply } from '../sat/sweeper.ts';
import { Budget } from '../support/budget.ts';

/** Earlier cells on a specification's inputs. */
export interface Overlay {
  cells: Cell[];
  /** For each output of the specification, the signal that may still give it. */
  outputs: (Signal | undefined)[];
}

export interface Comparison {
  /** Marks the outputs for which no difference was found. The run's proof has the last word on them. */
  isRight: Uint8Array;
  /** For the nodes of the specification that an input or a cell equals: twice that signal, plus one for its complement. */
  equals: Map<number, Literal>;
}

const OUTPUT_CONFLICTS = 2000;

export function compare(specification: Specification, { cells, outputs }: Overlay): Comparison {
  const { aig: source, values, cares } = specification;
  const { inputCount, nodeCount, firstAnd } = source;
  // The specification's nodes keep their numbers.
  const aig = new Aig(inputCount, source.andCount + 8 * cells.length);
  for (let node = firstAnd; node < nodeCount; node++) aig.and(source.fanin0[node], source.fanin1[node]);
  const signals = appendNetlist(aig, { inputCount, cells, outputs: [] });
  const differences = outputs.map((signal, at) =>
    signal === undefined ? undefined : aig.and(cares[at], aig.xor(values[at], signals[signal])),
  );
  const candidates = new Uint8Array(aig.nodeCount).fill(1, 0, nodeCount);
  for (const literal of signals) candidates[literal >> 1] = 1;
  const sweeper = sweepCheaply(aig, new Budget(), candidates);

  const isRight = Uint8Array.from(differences, (difference) => {
    if (difference === undefined) return 0;
    const literal = sweeper.copyOf(difference);
    const verdict =
      literal === FALSE ? 'proved' : (sweeper.refuteLocally(literal) ?? sweeper.refute(literal, OUTPUT_CONFLICTS));
    return Number(verdict === undefined || verdict === 'proved');
  });

  // What a dedicated multiplexer picks from may have no other reader.
  const inTrees = new Set(cells.flatMap(({ kind, fanins }) => (kind === 'dedicated-mux' ? fanins.slice(0, 2) : [])));
  const signalOf = new Map<number, Literal>();
  signals.forEach((literal, signal) => {
    const copy = sweeper.copyOf(literal);
    if (copy > 1 && !signalOf.has(copy >> 1) && !inTrees.has(signal)) signalOf.set(copy >> 1, 2 * signal + (copy & 1));
  });
  const equals = new Map<number, Literal>();
  for (let node = firstAnd; node < nodeCount; node++) {
    const copy = sweeper.copyOf(2 * node);
    const literal = signalOf.get(copy >> 1);
    if (literal !== undefined) equals.set(node, literal ^ (copy & 1));
  }
  return { isRight, equals };
}
