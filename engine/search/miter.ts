import { wordCount } from '../logic/bits.ts';
import { irredundantCubes, type SmallCube } from '../logic/isop.ts';
import { type AigNetwork, type Literal, TRUE } from '../network/aig.ts';
import { type LutNetwork, NONE, PINS, TABLE_WORDS } from '../network/lut-network.ts';
import type { Signal } from '../network/netlist.ts';
import { LightSolver } from '../sat/light-solver.ts';
import type { SatResult } from '../sat/solver.ts';
import { range } from '../support/arrays.ts';
import type { Sample } from './sample.ts';

const MOST_CONFLICTS = 2000;
/** The first question takes in so many saved LUTs for each one of the change, and leaves the signals behind those free. */
const NEAR_LUTS = 2;
const STEPS_PER_COVER = 150;
/** A step of the solver takes as long as so many blocks of rows in a kernel. */
const BLOCKS_PER_STEP = 2;

/** How an edited network differs from its saved version. Both lists are in topological order. */
export interface NetworkEdit {
  /** The LUTs that may have another function than before, and the new ones. */
  differing: Signal[];
  /** The other LUTs that were rewritten or that read a differing one. Simulation says that each is as before. */
  frontier: Signal[];
}

/** The cubes of a LUT's off-set and of its on-set. */
type Covers = [SmallCube[], SmallCube[]];

/**
 * Asks SAT whether a change can be seen at its frontier, or at an output that cares. If not, then by induction over the
 * levels every LUT outside the change is as before, and the network is right.
 */
export class EditMiter {
  private readonly solver: LightSolver;
  private readonly sample: Sample;
  private readonly network: LutNetwork;
  private readonly saved: LutNetwork;
  private readonly cares: AigNetwork;
  private readonly savedCovers: (Covers | undefined)[];
  /** The solver's literals, or NONE: for saved signals, for differing LUTs, and for whether the two are unlike. */
  private readonly before: Int32Array;
  private readonly after: Int32Array;
  private readonly differences: Int32Array;
  private readonly careLiterals: Int32Array;
  /** The saved LUTs that have a literal, in the order in which they got it. The first `encodedCount` have clauses too. */
  private reached: Signal[] = [];
  private encodedCount = 0;
  private readonly pins = new Int32Array(PINS);
  private readonly clause: Int32Array;
  /** A row of the sample, whose values the solver tries first. */
  private hint = 0;

  constructor(sample: Sample, saved: LutNetwork, cares: AigNetwork) {
    const { capacity, drivers } = saved;
    this.sample = sample;
    this.network = sample.network;
    this.saved = saved;
    this.cares = cares;
    this.solver = new LightSolver(3 * capacity + cares.aig.nodeCount + 2 * drivers.length + 1);
    this.savedCovers = new Array<undefined>(capacity).fill(undefined);
    this.before = new Int32Array(capacity);
    this.after = new Int32Array(capacity);
    this.differences = new Int32Array(capacity);
    this.careLiterals = new Int32Array(cares.aig.nodeCount);
    this.clause = new Int32Array(capacity + drivers.length + PINS);
  }

  /** Call for the LUTs whose saved version changes. */
  forget(luts: readonly Signal[]): void {
    for (const lut of luts) this.savedCovers[lut] = undefined;
  }

  /** Satisfiable means that the change can be seen, on the row that `inputValue` then gives. */
  findDifference(change: NetworkEdit, hint: number): SatResult {
    const { solver } = this;
    this.hint = hint;
    this.reached = [];
    this.encodedCount = 0;
    for (const literals of [this.before, this.after, this.differences, this.careLiterals]) literals.fill(NONE);
    solver.reset();
    const goal = solver.newLiteral(1);
    this.add([goal ^ 1, ...this.encodeFaults(change)]);
    this.encodeSaved(NEAR_LUTS * this.reached.length);
    let result = solver.solve(goal, MOST_CONFLICTS);
    if (result === 'satisfiable' && this.encodedCount < this.reached.length) {
      this.encodeSaved(Infinity);
      result = solver.solve(goal, MOST_CONFLICTS);
    }
    this.sample.blocksDone += BLOCKS_PER_STEP * solver.steps;
    solver.steps = 0;
    return result;
  }

  /** The inputs that the last question was about. */
  encodedInputs(): number[] {
    return range(this.network.inputCount).filter((input) => this.before[input] !== NONE);
  }

  inputValue(input: number): boolean {
    return this.before[input] === NONE ? this.hinted(input) === 1 : this.solver.value(this.before[input]);
  }

  /** Gives a literal for each place where the change could be seen. */
  private encodeFaults({ differing, frontier }: NetworkEdit): number[] {
    const { network, saved, after } = this;
    for (const lut of differing) after[lut] = this.encodeEdited(lut);
    const faults = frontier.map((lut) => this.difference(lut, this.encodeEdited(lut)));
    network.drivers.forEach((driver, output) => {
      const old = saved.drivers[output];
      if (driver === old && after[driver] === NONE) return;
      const differs =
        driver === old ? this.difference(driver) : this.unlike(this.savedLiteral(old), this.editedLiteral(driver));
      const care = this.cares.outputs[output];
      faults.push(care === TRUE ? differs : this.both(differs, this.careLiteral(care)));
    });
    return faults;
  }

  private hinted(signal: Signal): number {
    return this.sample.bit(this.sample.values[signal], this.hint);
  }

  private savedLiteral(signal: Signal): number {
    if (this.before[signal] === NONE) {
      this.before[signal] = this.solver.newLiteral(this.hinted(signal));
      if (signal >= this.saved.inputCount) this.reached.push(signal);
    }
    return this.before[signal];
  }

  private editedLiteral(signal: Signal): number {
    return this.after[signal] === NONE ? this.savedLiteral(signal) : this.after[signal];
  }

  /** Encodes saved LUTs breadth first, until there are `most` or the inputs are reached. */
  private encodeSaved(most: number): void {
    const { saved, reached, pins } = this;
    while (this.encodedCount < Math.min(most, reached.length)) {
      const lut = reached[this.encodedCount++];
      for (let pin = 0; pin < saved.pinCounts[lut]; pin++)
        pins[pin] = this.savedLiteral(saved.fanins[PINS * lut + pin]);
      this.addLut(this.before[lut], this.savedCoversOf(lut));
    }
  }

  private encodeEdited(lut: Signal): number {
    const { network, pins } = this;
    const output = this.solver.newLiteral(this.hinted(lut));
    for (let pin = 0; pin < network.pinCounts[lut]; pin++)
      pins[pin] = this.editedLiteral(network.fanins[PINS * lut + pin]);
    this.addLut(output, network.isRewritten(lut) ? this.coversOf(network, lut) : this.savedCoversOf(lut));
    return output;
  }

  private savedCoversOf(lut: Signal): Covers {
    return (this.savedCovers[lut] ??= this.coversOf(this.saved, lut));
  }

  private coversOf({ tables, pinCounts }: LutNetwork, lut: Signal): Covers {
    const count = pinCounts[lut];
    const on = tables.slice(TABLE_WORDS * lut, TABLE_WORDS * lut + wordCount(count));
    for (let width = 1 << count; width < 32; width *= 2) on[0] = (on[0] & ((1 << width) - 1)) | (on[0] << width);
    this.solver.steps += STEPS_PER_COVER;
    return [on.map((word) => ~word), on].map((table) => irredundantCubes(table, count, Infinity)) as Covers;
  }

  /** Adds the clauses of a LUT that reads `pins`. */
  private addLut(output: number, covers: Covers): void {
    const { clause, pins } = this;
    for (let value = 0; value < 2; value++) {
      for (let cube of covers[value]) {
        let count = 0;
        clause[count++] = output ^ value ^ 1;
        for (let pin = 0; cube !== 0; pin++, cube >>= 2) if (cube & 3) clause[count++] = pins[pin] ^ (cube & 1);
        this.solver.addClause(clause, count);
      }
    }
  }

  /** As in test generation, a LUT that was not rewritten differs only where one of its fan-ins does. */
  private difference(root: Signal, edited: number = this.after[root]): number {
    const { network, after, differences } = this;
    const pending: Signal[] = [];
    const literalOf = (lut: Signal, literal: number): number => {
      if (differences[lut] !== NONE) return differences[lut];
      if (!network.isRewritten(lut)) pending.push(lut);
      return (differences[lut] = this.unlike(this.savedLiteral(lut), literal));
    };
    const differs = literalOf(root, edited);
    for (const lut of pending) {
      const causes = [differences[lut] ^ 1];
      for (const fanin of network.faninsOf(lut)) if (after[fanin] !== NONE) causes.push(literalOf(fanin, after[fanin]));
      this.add(causes);
    }
    return differs;
  }

  private unlike(a: number, b: number): number {
    const differs = this.solver.newLiteral();
    this.add([differs ^ 1, a, b]);
    this.add([differs ^ 1, a ^ 1, b ^ 1]);
    this.add([differs, a ^ 1, b]);
    this.add([differs, a, b ^ 1]);
    return differs;
  }

  private both(a: number, b: number): number {
    const both = this.solver.newLiteral();
    this.add([both ^ 1, a]);
    this.add([both ^ 1, b]);
    this.add([both, a ^ 1, b ^ 1]);
    return both;
  }

  private careLiteral(care: Literal): number {
    const { careLiterals } = this;
    const { aig } = this.cares;
    const literalOf = (literal: Literal): number => careLiterals[literal >> 1] ^ (literal & 1);
    for (const stack = [care >> 1]; stack.length > 0;) {
      const node = stack[stack.length - 1];
      if (careLiterals[node] !== NONE) stack.pop();
      else if (node === 0) this.add([(careLiterals[0] = this.solver.newLiteral()) ^ 1]);
      else if (!aig.isAnd(node)) careLiterals[node] = this.savedLiteral(node - 1);
      else if (careLiterals[aig.fanin0[node] >> 1] === NONE) stack.push(aig.fanin0[node] >> 1);
      else if (careLiterals[aig.fanin1[node] >> 1] === NONE) stack.push(aig.fanin1[node] >> 1);
      else careLiterals[node] = this.both(literalOf(aig.fanin0[node]), literalOf(aig.fanin1[node]));
    }
    return literalOf(care);
  }

  private add(literals: readonly number[]): void {
    for (let index = 0; index < literals.length; index++) this.clause[index] = literals[index];
    this.solver.addClause(this.clause, literals.length);
  }
}
