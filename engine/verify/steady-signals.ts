// Three-valued simulation, in which the inputs that are changing are x. A LUT or a multiplexer stays known wherever all that it may
// pick agrees.
import { type Aig, type AigNetwork, FALSE, type Literal, markCones, muxAt, TRUE } from '../network/aig.ts';
import { markUsed, type Netlist, type Signal } from '../network/netlist.ts';
import { literalVectors, simulateAig, simulateNetlist, type Vectors } from '../network/simulate.ts';
import { choose, known, lookUp, type Ternary } from '../network/ternary.ts';
import { BLOCK, variedPatterns } from '../sat/patterns.ts';
import type { Refuter } from '../sat/sweeper.ts';
import { groupBy, range } from '../support/arrays.ts';
import { mix } from '../support/hash.ts';
import { Random } from '../support/random.ts';

/** A signal is compared with so many of the gates that simulate like it, within windows of so many gates. */
const MOST_CANDIDATES = 4;
const WINDOWS = [300, 2000];
const CONFLICTS = 200;
const SIMULATED_BLOCKS = 4;
const MOST_GATES_AT_ONCE = 500;

/** Whether some gates are so many that SAT may not end on the whole, so that they are first compared signal by signal. */
export function isLarge({ aig, outputs }: AigNetwork): boolean {
  return (
    markCones(aig, outputs)
      .subarray(aig.firstAnd)
      .reduce((count, mark) => count + mark, 0) > MOST_GATES_AT_ONCE
  );
}

/** Evaluates the gates that a graph's outputs depend on, and gives a function that looks up a literal among them. */
export function evaluateGates(
  { aig: source, outputs }: AigNetwork,
  aig: Aig,
  inputs: readonly Ternary[],
): (literal: Literal) => Ternary {
  const marks = markCones(source, outputs);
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

/** Evaluates the signals that a netlist's outputs depend on. The others are 0. Readers see what `standIn` gives for each. */
export function evaluateCells(
  netlist: Netlist,
  aig: Aig,
  inputs: readonly Ternary[],
  standIn: (bit: Ternary, signal: Signal) => Ternary = (bit) => bit,
): Ternary[] {
  const used = markUsed(netlist);
  const bits = [...inputs];
  for (const { table, fanins } of netlist.cells) {
    const operands = fanins.map((fanin) => bits[fanin]);
    bits.push(used[bits.length] ? standIn(lookUp(aig, table, operands), bits.length) : known(FALSE));
  }
  return bits;
}

/**
 * Finds the signals of a netlist that have a gate's value, and are known wherever that gate is. Such a signal's readers are
 * then evaluated on the gate, which can only make them less steady. So each question stays local, even behind a multiplier.
 */
export class SteadySignals {
  readonly gateOf: (literal: Literal) => Ternary;
  /** No signal is less steady than this says. */
  readonly signals: Ternary[];
  /** For a gate's node, the signals that can stand for it. `flip` is 1 for one that has the complement. */
  readonly matches = new Map<number, { signal: Signal; flip: number }[]>();
  private readonly refuter: Refuter;

  /** The `inputs` are those of both the gates and the netlist, in the graph that `refuter` works on. */
  constructor(gates: AigNetwork, netlist: Netlist, aig: Aig, inputs: readonly Ternary[], refuter: Refuter) {
    this.refuter = refuter;
    const gateOf = (this.gateOf = evaluateGates(gates, aig, inputs));
    const rows = simulateAig(aig, variedRows(aig.inputCount));
    const valuesOf = (bits: readonly Ternary[]): Vectors =>
      literalVectors(
        rows,
        bits.map(({ value }) => value),
      );
    const marks = markCones(gates.aig, gates.outputs);
    const nodes = range(marks.length).filter((node) => marks[node] && gates.aig.isAnd(node));
    const ours = signaturesOf(valuesOf(nodes.map((node) => gateOf(2 * node))));
    const everySignal = { ...netlist, outputs: range(netlist.inputCount + netlist.cells.length) };
    const theirs = signaturesOf(simulateNetlist(everySignal, valuesOf(inputs)));
    const alike = groupBy(range(nodes.length), (at) => ours[at] >> 1);
    this.signals = evaluateCells(netlist, aig, inputs, (bit, signal) => {
      if (bit.value <= TRUE) return bit;
      let standIn: Ternary | undefined;
      for (const at of alike.get(theirs[signal] >> 1)?.slice(0, MOST_CANDIDATES) ?? []) {
        const flip = (ours[at] ^ theirs[signal]) & 1;
        const gate = gateOf(2 * nodes[at] + flip);
        if (!this.isNever(aig.xor(gate.value, bit.value)) || !this.isNever(aig.and(gate.care, bit.care ^ 1))) continue;
        this.matches.set(nodes[at], [...(this.matches.get(nodes[at]) ?? []), { signal, flip }]);
        standIn ??= bit.care === TRUE ? known(gate.value) : gate;
      }
      return standIn ?? bit;
    });
  }

  /** False where the gates near a literal do not show that. */
  isNever(literal: Literal): boolean {
    return literal === FALSE || this.refuter(literal, WINDOWS, CONFLICTS) === 'proved';
  }
}

function variedRows(inputCount: number): Vectors {
  const [words, random] = [SIMULATED_BLOCKS * BLOCK, new Random(1)];
  const blocks = range(SIMULATED_BLOCKS).map((block) => variedPatterns(random, block));
  const wordAt = (at: number): number => blocks[Math.floor((at % words) / BLOCK)](Math.floor(at / words), at % BLOCK);
  return { words, bits: new Int32Array(inputCount * words).map((_, at) => wordAt(at)) };
}

/** A hash of each vector. Those of complements differ in the lowest bit. */
function signaturesOf({ words, bits }: Vectors): number[] {
  return range(bits.length / words).map((vector) => {
    const own = bits.subarray(vector * words, (vector + 1) * words);
    const phase = own[0] & 1;
    return (own.reduce((hash, word) => mix(hash, word ^ -phase), 0) << 1) | phase;
  });
}
