// A flip-flop that is moved forward needs the value that its signal will have in the next cycle. That is the signal's logic
// on the next states of the flip-flops that it reads. Often it is far simpler than those two in a row: a counter will be 0
// if it is loaded with 0, or counts down from 1.
import { buildBdds } from '../../bdd/build.ts';
import { bddToAig } from '../../bdd/compose.ts';
import { bddSize } from '../../bdd/measure.ts';
import { mapToLuts } from '../../map/map-luts.ts';
import { inGates } from '../../map/shorten.ts';
import { Aig, type AigNetwork, compact } from '../../network/aig.ts';
import { appendNetlist } from '../../network/convert.ts';
import { GraphCopy } from '../../network/cut-logic.ts';
import type { Signal } from '../../network/netlist.ts';
import { withChoices } from '../../optimize/choices.ts';
import { factorTable } from '../../optimize/factor-table.ts';
import { History } from '../../optimize/history.ts';
import { runScript, SCRIPTS } from '../../optimize/scripts.ts';
import { balanceSums } from '../../optimize/sum-balance.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { attempt } from '../../support/errors.ts';
import { type Cone, type Editor, isLogic, postOrder } from './editor.ts';
import type { Slacks } from './slacks.ts';

/** The most cells that are rebuilt as gates, and the most that are collapsed into a BDD. */
const MOST_CELLS = { rebuilt: 40, collapsed: 400 };
const BDD_LIMITS = { work: 3e5, nodes: 5000, nodesPerLeaf: 3, spare: 10 };
/** A signal that so many cells read is taken for a control, such as the one that loads a counter. */
const CONTROL_READERS = 4;
/** A path may miss the period by this share of a level before it is given one level less. */
const TOLERANCE = 0.25;

/** A way to compute the next value. */
export interface NextValue {
  signal: Signal;
  /** The period that it needs. */
  period: number;
  cells: number;
}

export class NextValues {
  private readonly editor: Editor;
  private readonly slacks: Slacks;
  private readonly arrivals: Map<Signal, number>;
  private readonly period: number;
  private readonly budget: Budget;

  /** `earlier` has the signals that the move makes settle earlier. */
  constructor(editor: Editor, slacks: Slacks, earlier: ReadonlyMap<Signal, number>, period: number, budget: Budget) {
    this.editor = editor;
    this.slacks = slacks;
    this.arrivals = new Map(earlier);
    this.period = period;
    this.budget = budget;
  }

  /**
   * The best way to a signal's next value. `present` is its logic, `copy` the same on the flip-flops' next states, and `held`
   * the new flip-flop that holds it.
   */
  best(present: Cone, copy: Signal, held: Signal): NextValue {
    const { period } = this;
    const plain = this.judged(copy);
    const isSmall = present.inputCount <= this.editor.fabric.lutSize;
    if (plain.period <= period && isSmall) return plain;
    const others = [this.collapsed(present, copy, held), plain.period > period ? this.rebuilt(copy) : undefined];
    return [plain, ...others.filter((other) => other !== undefined)].sort(
      (a, b) => Math.max(a.period, period) - Math.max(b.period, period) || a.cells - b.cells,
    )[0];
  }

  private isNew(signal: Signal): boolean {
    return signal >= this.slacks.arrivals.length;
  }

  private arrivalOf(signal: Signal): number {
    const { clockToOutput } = this.slacks.goal.delays;
    return Math.max(
      clockToOutput,
      this.arrivals.get(signal) ?? (this.isNew(signal) ? 0 : this.slacks.arrivals[signal]),
    );
  }

  private judged(root: Signal): NextValue {
    const { editor, slacks } = this;
    const fresh = postOrder([root], (signal) => (this.isNew(signal) ? editor.faninsOf(signal) : [])).filter((signal) =>
      this.isNew(signal),
    );
    let cells = 0;
    for (const signal of fresh) {
      const { kind, fanins = [] } = editor.cells[signal] ?? {};
      const isFree = kind === 'lut' && fanins.length === 1;
      const delayOf = (fanin: Signal): number =>
        isFree
          ? 0
          : editor.cells[fanin]?.kind === 'carry'
            ? slacks.goal.delays[kind === 'carry' ? 'carryToCarry' : 'carryOut']
            : slacks.level;
      this.arrivals.set(signal, Math.max(...fanins.map((fanin) => this.arrivalOf(fanin) + delayOf(fanin))));
      cells += Number(fanins.length > 0 && !isFree);
    }
    return { signal: root, period: this.arrivalOf(root) + slacks.setupAfter(editor.cells[root]), cells };
  }

  /** Builds the new cells again together with the late LUTs before them, taking the late signals last. */
  private rebuilt(copy: Signal): NextValue | undefined {
    const { editor, slacks } = this;
    const excess = this.judged(copy).period - this.period;
    const { leaves } = editor.cone([copy], (signal) => !this.isNew(signal));
    const latest = Math.max(...leaves.map((leaf) => this.arrivalOf(leaf)));
    for (const depth of [excess + slacks.level, excess, 0]) {
      const isLate = (signal: Signal): boolean =>
        isLogic(editor.cells[signal]) && this.arrivalOf(signal) > latest - depth;
      const window = editor.cone([copy], (signal) => !this.isNew(signal) && !isLate(signal));
      if (window.cells.length > MOST_CELLS.rebuilt) continue;
      const aig = new Aig(window.inputCount);
      return this.mapped({ aig, outputs: [appendNetlist(aig, window, factorTable)[window.outputs[0]]] }, window.leaves);
    }
    return undefined;
  }

  /** Collapses all that lies between the flip-flops and their own next states, with the controls on top. */
  private collapsed(present: Cone, copy: Signal, held: Signal): NextValue | undefined {
    const { editor, slacks, budget } = this;
    const own = new Set(present.leaves);
    const leastReaders = Math.max(CONTROL_READERS, own.size / 2);
    const isControl = (signal: Signal): boolean =>
      !this.isNew(signal) && slacks.timed.graph.readers[signal] >= leastReaders;
    const stops = (signal: Signal): boolean =>
      editor.cells[signal]?.isBoundary === true || (isLogic(editor.cells[signal]) && isControl(signal));
    for (const signal of postOrder([copy], (signal) => (stops(signal) ? [] : editor.faninsOf(signal))))
      if (!stops(signal) && editor.faninsOf(signal).some((fanin) => own.has(fanin))) own.add(signal);
    const window = editor.cone(
      [copy, held, ...present.leaves],
      (signal) => signal === held || !(own.has(signal) || this.isNew(signal)),
    );
    if (window.cells.length > MOST_CELLS.collapsed) return undefined;

    const { leaves, outputs } = window;
    const aig = new Aig(leaves.length);
    const [next, stored, ...states] = ((literals) => outputs.map((output) => literals[output]))(
      appendNetlist(aig, window),
    );
    const now = appendNetlist(aig, present, undefined, states)[present.outputs[0]];
    const readers = new Int32Array(leaves.length + window.cells.length);
    for (const { fanins } of window.cells) for (const fanin of fanins) readers[fanin]++;
    const rank = (at: number): number => (!own.has(leaves[at]) && readers[at] > 2 ? this.arrivalOf(leaves[at]) : 0);
    const order = range(leaves.length).sort((a, b) => rank(b) - rank(a));
    const found = attempt(() => buildBdds(aig, [next, now], budget.part(BDD_LIMITS.work, BDD_LIMITS.nodes), { order }));
    if (!found || bddSize(found.bdd, [found.roots[0]]) > BDD_LIMITS.nodesPerLeaf * leaves.length + BDD_LIMITS.spare)
      return undefined;

    const [gates, reduced] = [new Aig(leaves.length), new Aig(leaves.length)];
    const [root, unchanged] = bddToAig(found.bdd, found.roots, gates);
    const withHeld = new GraphCopy(gates, reduced);
    leaves.forEach((_, at) => withHeld.setInput(at, reduced.input(at)));
    if (gates.isAnd(unchanged >> 1)) withHeld.replace(unchanged, stored);
    return this.mapped({ aig: reduced, outputs: [withHeld.of(root)] }, leaves);
  }

  /** Maps some gates into the fewest LUTs that meet the period, or else into the fastest. */
  private mapped(network: AigNetwork, leaves: Signal[]): NextValue {
    const { editor, slacks, budget } = this;
    const { lutSize } = editor.fabric;
    const { clockToOutput, setup } = slacks.goal.delays;
    const levelsTo = (time: number): number => (time - clockToOutput) / slacks.level;
    const delays = { arrivals: leaves.map((leaf) => Math.round(levelsTo(this.arrivalOf(leaf)))), offsets: [0] };
    const history = new History();
    const start = history.record(compact(network));
    const small = history.record(runScript(start, SCRIPTS.quick, { keepDepth: false, budget }));
    const balance = { maxDepth: 0, delays: inGates(delays, lutSize), budget };
    const once = history.record(balanceSums(small, balance));
    const choices = withChoices([history.record(balanceSums(once, balance)), once, small, start]);
    const maxDepth = Math.max(1, Math.floor(levelsTo(this.period - setup) + TOLERANCE));
    const netlist = mapToLuts(choices, { lutSize, goal: 'area', maxDepth, delays, budget });
    return this.judged(editor.append({ ...netlist, leaves })[0]);
  }
}
