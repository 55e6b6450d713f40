// On iCE40, the LUT that gives an adder's sum has the operands and the carry on three pins, and one pin to spare. So it can
// do the work of a small LUT that alone reads the sum. The search does not know that, so such LUTs are taken out of its sight.
import { cofactor, compose, dependsOn, type Table, variableTable } from '../logic/table.ts';
import { Aig, copyCones, FALSE, type Literal, markCones, TRUE } from '../network/aig.ts';
import { appendNetlist } from '../network/convert.ts';
import { type Cell, type Netlist, type Signal, sweepDangling } from '../network/netlist.ts';
import { CircuitSolver } from '../sat/circuit-solver.ts';
import { groupBy, range } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import type { FixedCell, PinSource } from './fixed-cells.ts';
import type { Lowered } from './lower.ts';

export interface LoweredMapping {
  lowered: Lowered;
  logic: Netlist;
}

/** A LUT of the logic that alone reads a fixed cell, and that only outputs read. */
interface Reader {
  signal: Signal;
  cell: Cell;
  /** The fixed cell's result, as an input of the logic. */
  input: Signal;
}

const MOST_CONFLICTS = 200;

const inputLiteral = (input: number): Literal => 2 * (input + 1);

class Absorber {
  private readonly lowered: Lowered;
  private readonly logic: Netlist;
  private readonly fixedCells: FixedCell[];
  /** The outputs of the logic, and after them the further ones that the fixed cells have come to read. */
  private readonly outputs: Signal[];
  /** For each LUT that has been absorbed, the machine's input that now has its value. */
  private readonly absorbed = new Map<Signal, number>();
  private readonly readers: Map<Signal, Signal[]>;
  private readonly inputOf: Map<number, Signal>;
  private readonly readOutside: Map<Literal | undefined, PinSource[]>;

  constructor({ lowered, logic }: LoweredMapping) {
    this.lowered = lowered;
    this.logic = logic;
    this.fixedCells = [...lowered.fixedCells];
    this.outputs = [...logic.outputs];
    const edges = logic.cells.flatMap(({ fanins }, at) => fanins.map((fanin) => [fanin, logic.inputCount + at]));
    this.readers = new Map(
      [...groupBy(edges, ([fanin]) => fanin)].map(([fanin, own]) => [fanin, own.map(([, reader]) => reader)]),
    );
    this.inputOf = new Map(lowered.inputs.map((input, at) => [input, at]));
    const sources = [...lowered.sinks, ...lowered.fixedCells.flatMap(({ operands }) => operands)];
    this.readOutside = groupBy(sources, (source) => ('literal' in source ? source.literal : undefined));
  }

  absorbSums(): void {
    this.fixedCells.forEach((sum, at) => {
      const reader =
        sum.kind === 'lut' && sum.operands.length === 3 && !this.isAbsorbing(sum) ? this.readerOf(sum) : undefined;
      if (reader && this.othersOf(reader, sum.operands).length <= 1) this.absorb(at, reader, sum.operands);
    });
  }

  /**
   * A counter that can be loaded needs one pin too many: its own bit, the carry, the new value, and the signal that picks.
   * But while it is loaded its carries do not matter, so that signal can take the place of the constant operand.
   */
  absorbCounters(): void {
    const { fixedCells } = this;
    const carries = fixedCells.filter(({ kind }) => kind === 'carry');
    const carryIn = ({ operands }: FixedCell): Literal | undefined =>
      'literal' in operands[2] ? operands[2].literal : undefined;
    const [next, results] = [groupBy(carries, carryIn), new Set(carries.map(({ input }) => inputLiteral(input)))];
    const sums = new Map(fixedCells.filter(({ kind }) => kind === 'lut').map((sum) => [sum.input - 1, sum]));
    for (const first of carries.filter((carry) => !results.has(carryIn(carry) ?? -1))) {
      const chain = [first];
      for (let after = next.get(inputLiteral(first.input)); after; after = next.get(inputLiteral(after[0].input)))
        chain.push(after[0]);
      this.absorbCounter(
        chain,
        chain.map(({ input }) => sums.get(input)),
      );
    }
  }

  private absorbCounter(chain: FixedCell[], sums: (FixedCell | undefined)[]): void {
    const [, constant] = chain[0].operands;
    const last = chain[chain.length - 1];
    const isAlone = (carry: FixedCell): boolean =>
      this.readOutside.get(inputLiteral(carry.input))?.length === 2 && !this.inputOf.has(carry.input);
    const addsConstant = ({ operands: [, b] }: FixedCell): boolean =>
      'literal' in b && 'literal' in constant && b.literal <= TRUE && b.literal === constant.literal;
    const readers = sums.map((cell) => cell && this.readerOf(cell));
    if (!('literal' in constant) || !chain.every(addsConstant) || !chain.slice(0, -1).every(isAlone)) return;
    if (!readers.every((reader) => reader !== undefined) || sums.some((sum) => sum?.operands.length !== 3)) return;
    const masks = (signal: Signal, value: boolean): boolean =>
      readers.every(({ cell: { fanins, table }, input }) => {
        const pin = fanins.indexOf(signal);
        return pin >= 0 && !dependsOn(cofactor(table, fanins.length, pin, value), fanins.length, fanins.indexOf(input));
      });
    const loads = readers[0].cell.fanins.find(
      (fanin) =>
        fanin !== readers[0].input &&
        masks(fanin, constant.literal === 0) &&
        this.ignores(last, fanin, constant.literal === 0),
    );
    if (loads === undefined || sums.some((sum, bit) => this.othersOf(readers[bit], sum?.operands ?? []).length > 2))
      return;

    const select = this.sourceOf(loads);
    chain.forEach((carry, bit) => {
      const operands = carry.operands.with(1, select);
      this.fixedCells[this.fixedCells.indexOf(carry)] = { ...carry, operands };
      const at = this.fixedCells.indexOf(sums[bit] ?? carry);
      this.fixedCells[at] = {
        ...this.fixedCells[at],
        table: cofactor(this.fixedCells[at].table, 3, 1, constant.literal === 1),
      };
      this.absorb(at, readers[bit], operands);
    });
  }

  /** Whether nothing depends on a carry while a signal has some value. A search may have spread its reader over several LUTs. */
  private ignores(carry: FixedCell, signal: Signal, value: boolean): boolean {
    const { logic } = this;
    const input = this.inputOf.get(carry.input);
    if (input === undefined || this.readOutside.has(inputLiteral(carry.input))) return false;
    const aig = new Aig(logic.inputCount, 8 * logic.cells.length);
    const [low, high] = [FALSE, TRUE].map((level) =>
      appendNetlist(
        aig,
        logic,
        undefined,
        range(logic.inputCount).map((at) => (at === input ? level : aig.input(at))),
      ),
    );
    const differs = aig.orAll(this.outputs.map((output) => aig.xor(low[output], high[output])));
    const matters = aig.and(differs, low[signal] ^ Number(!value));
    if (low[signal] !== high[signal]) return false;
    return matters === FALSE || new CircuitSolver(aig).solve(matters, MOST_CONFLICTS, new Budget()) === 'unsatisfiable';
  }

  finish(): LoweredMapping | undefined {
    const { lowered, logic, absorbed, outputs } = this;
    if (absorbed.size === 0) return undefined;
    const kept = outputs.flatMap((signal, output) => (absorbed.has(signal) ? [] : [output]));
    const places = new Map(kept.map((output, at) => [output, at]));
    const moved = (source: PinSource): PinSource => {
      if ('literal' in source) return source;
      const input = absorbed.get(outputs[source.output]);
      return input === undefined ? { output: places.get(source.output) ?? 0 } : { literal: inputLiteral(input) };
    };
    const { aig: old, values, cares } = lowered.specification;
    const both = new Aig(old.inputCount, old.andCount);
    const [oldValues, oldCares] = [values, cares].map((literals) => copyCones(old, literals, both));
    const signals = appendNetlist(both, logic);
    const roots = [
      kept.map((output) => oldValues[output] ?? signals[outputs[output]]),
      kept.map((output) => oldCares[output] ?? TRUE),
    ];
    // An absorbing cell has another value than it had, so nothing may be left that speaks of the old one.
    const used = markCones(both, roots.flat());
    if ([...absorbed.values()].some((input) => used[(this.inputOf.get(input) ?? -1) + 1])) return undefined;
    const aig = new Aig(old.inputCount, old.andCount);
    const [newValues, newCares] = roots.map((literals) => copyCones(both, literals, aig));
    return {
      logic: sweepDangling({ ...logic, outputs: kept.map((output) => outputs[output]) }),
      lowered: {
        ...lowered,
        sinks: lowered.sinks.map(moved),
        fixedCells: this.fixedCells.map((cell) => ({ ...cell, operands: cell.operands.map(moved) })),
        specification: { aig, values: newValues, cares: newCares },
        registered: kept.map((output) => lowered.registered[output] ?? 0),
      },
    };
  }

  private isAbsorbing({ input }: FixedCell): boolean {
    return [...this.absorbed.values()].includes(input);
  }

  private readerOf(fixed: FixedCell): Reader | undefined {
    const { logic, readers } = this;
    const input = this.inputOf.get(fixed.input);
    const [signal, ...others] = readers.get(input ?? -1) ?? [];
    if (
      input === undefined ||
      signal === undefined ||
      others.length > 0 ||
      readers.has(signal) ||
      this.absorbed.has(signal)
    )
      return undefined;
    if (this.readOutside.has(inputLiteral(fixed.input)) || logic.outputs.includes(input)) return undefined;
    return { signal, cell: logic.cells[signal - logic.inputCount], input };
  }

  private signalOf(source: PinSource): Signal | undefined {
    return 'output' in source ? this.outputs[source.output] : this.inputOf.get((source.literal >> 1) - 1);
  }

  private sourceOf(signal: Signal): PinSource {
    if (signal < this.logic.inputCount) return { literal: inputLiteral(this.lowered.inputs[signal]) };
    const known = this.outputs.indexOf(signal, this.logic.outputs.length);
    return { output: known >= 0 ? known : this.outputs.push(signal) - 1 };
  }

  /** The reader's fan-ins that are not on the sum's pins already. */
  private othersOf({ cell, input }: Reader, operands: readonly PinSource[]): Signal[] {
    const onPins = operands.map((operand) => this.signalOf(operand));
    return cell.fanins.filter((fanin) => fanin !== input && !onPins.includes(fanin));
  }

  private absorb(at: number, reader: Reader, own: PinSource[]): void {
    const sum = this.fixedCells[at];
    const operands = [...own, ...this.othersOf(reader, own).map((signal) => this.sourceOf(signal))];
    const variables = operands.map((_, pin) => variableTable(pin, operands.length));
    const tableOf = (fanin: Signal): Table =>
      fanin === reader.input
        ? compose(sum.table, variables.slice(0, 3), operands.length)
        : variables[operands.findIndex((operand) => this.signalOf(operand) === fanin)];
    this.fixedCells[at] = {
      ...sum,
      operands,
      table: compose(reader.cell.table, reader.cell.fanins.map(tableOf), operands.length),
    };
    this.absorbed.set(reader.signal, sum.input);
  }
}

/** The mapping with the readers of its sums in the sums' own LUTs. Undefined if none fits. */
export function withReadersInSums(mapping: LoweredMapping, loadsCounters: boolean): LoweredMapping | undefined {
  const absorber = new Absorber(mapping);
  if (loadsCounters) absorber.absorbCounters();
  absorber.absorbSums();
  return absorber.finish();
}
