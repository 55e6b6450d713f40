import { Aig, FALSE, type Literal, TRUE } from '../network/aig.ts';
import { expandTable } from '../network/convert.ts';
import { choose, known, type Ternary, X } from '../network/ternary.ts';
import { CircuitSolver } from '../sat/circuit-solver.ts';
import { range } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import type { Design } from './design.ts';
import type { FlipFlop, ControlNet } from './flip-flops.ts';
import { add, not } from './gates/adder-gates.ts';
import { ARITHMETIC_CELLS } from './gates/arithmetic-cells.ts';
import { CellView, GateGraph, type Net, ONE, TABLES, UNKNOWN, wire, ZERO } from './gates/gates.ts';
import { LOGIC_CELLS } from './gates/logic-cells.ts';
import { evaluateGate } from './gates/ternary.ts';
import { isArithmetic, type Sum, sumOf, tidied } from './sums.ts';
import type { JsonBit, JsonCell } from './yosys-json.ts';

const CONFLICTS = 10_000;

/** Whether a claim holds, or undefined where that is too hard to tell. */
export type ClaimVerdict = boolean | undefined;

/** Whether all of some claims hold. It stops at the first that is not proved. */
export function allOf<Item>(items: Iterable<Item>, holds: (item: Item) => ClaimVerdict): ClaimVerdict {
  for (const item of items) {
    const verdict = holds(item);
    if (!verdict) return verdict;
  }
  return true;
}

/** A graph of gates on so many free variables, and the answers to questions about it. */
export class Questions {
  readonly aig: Aig;
  private solver: CircuitSolver | undefined;
  private variables = 0;

  constructor(mostVariables: number) {
    this.aig = new Aig(mostVariables);
  }

  newVariable(): Literal {
    if (this.variables === this.aig.inputCount) throw new Error('a question has too many variables');
    return this.aig.input(this.variables++);
  }

  isNever(literal: Literal): ClaimVerdict {
    if (literal <= TRUE) return literal === FALSE;
    const result = (this.solver ??= new CircuitSolver(this.aig)).solve(literal, CONFLICTS, new Budget());
    return result === 'unknown' ? undefined : result === 'unsatisfiable';
  }

  /** Where a bit is x, or is not what it should be. */
  differs({ value, care }: Ternary, wanted: Literal): Literal {
    return this.aig.or(care ^ 1, this.aig.xor(value, wanted));
  }

  /** The sum of two words of one width and a carry, with the last carry as its top bit. */
  add(a: readonly Literal[], b: readonly Literal[], carryIn: Literal): Literal[] {
    let carry = carryIn;
    const sums = a.map((_, at) => {
      const inputs = [a[at], b[at] ?? FALSE, carry];
      carry = expandTable(this.aig, TABLES.majority, inputs);
      return expandTable(this.aig, TABLES.xor3, inputs);
    });
    return [...sums, carry];
  }
}

export interface View {
  driverOf: Design['driverOf'];
  /** The value of a net at which the logic is cut. A net without a value or a driver that we know is a free variable. */
  given?: (net: JsonBit) => Ternary | undefined;
  /** Whether a `$pmux` is x where several of its selects are 1. */
  hasExclusiveSelects?: boolean;
}

/** The logic of a design or a patch as gates, made as it is asked for. */
export class BitLevel {
  private readonly questions: Questions;
  private readonly design: Design;
  private readonly view: View;
  private readonly graph = new GateGraph();
  private readonly bits = new Map<Net, JsonBit>();
  private readonly cells = new Map<JsonCell, { view: CellView; outputs?: Net[] }>();
  private readonly values = new Map<Net, Ternary>([
    [ZERO, known(FALSE)],
    [ONE, known(TRUE)],
    [UNKNOWN, X],
  ]);

  constructor(questions: Questions, design: Design, view: Partial<View> = {}) {
    this.questions = questions;
    this.design = design;
    this.view = { driverOf: (net) => design.driverOf(net), ...view };
  }

  valueOf(bit: JsonBit): Ternary {
    return this.evaluated(this.netOf(bit));
  }

  hasRead(bit: JsonBit): boolean {
    return this.values.has(this.netOf(bit));
  }

  /** What a net's driver gives, even where the logic is cut at that net. */
  drivenValueOf(bit: JsonBit): Ternary {
    const net = this.drivenNet(bit);
    return net === undefined ? this.valueOf(bit) : this.evaluated(net);
  }

  /** The state of a flip-flop after a clock edge or, without one, after any asynchronous reset. */
  nextState({ state, data, enable, reset, resetValue }: FlipFlop, isClocked = true): Ternary {
    const pick = ({ net, activeHigh }: ControlNet, active: Ternary, idle: Ternary): Ternary =>
      choose(this.questions.aig, this.valueOf(net), activeHigh ? active : idle, activeHigh ? idle : active);
    const [held, cleared] = [this.valueOf(state), known(Number(resetValue ?? false))];
    let next = isClocked ? this.valueOf(data) : held;
    if (isClocked && reset?.needsEnable) next = pick(reset, cleared, next);
    if (isClocked && enable) next = pick(enable, next, held);
    return reset && !reset.needsEnable && (isClocked || reset.asynchronous) ? pick(reset, cleared, next) : next;
  }

  private netOf(bit: JsonBit): Net {
    const net = this.graph.net(bit);
    this.bits.set(net, bit);
    return net;
  }

  /** A new net with the gate that drives a bit. */
  private drivenNet(bit: JsonBit): Net | undefined {
    const { graph, cells } = this;
    const cell = this.view.driverOf(bit);
    if (!cell?.connections.Y) return undefined;
    let lowered = cells.get(cell);
    if (!lowered) {
      for (const pin in cell.connections) for (const own of cell.connections[pin]) this.netOf(own);
      const view = new CellView('', cell, {}, graph);
      const outputs =
        ARITHMETIC_CELLS.get(cell.type)?.(view).Y ?? (isArithmetic(cell) ? this.sumNets(cell) : undefined);
      cells.set(cell, (lowered = { view, outputs }));
    }
    const position = cell.connections.Y.indexOf(bit);
    const gate = lowered.outputs
      ? wire(lowered.outputs[position])
      : LOGIC_CELLS.get(cell.type)?.(lowered.view, position);
    return (
      gate && graph.add(this.view.hasExclusiveSelects && gate.kind === 'select' ? { ...gate, unique: true } : gate)
    );
  }

  /** The gates of a sum in which no two words are multiplied. */
  private sumNets(cell: JsonCell): Net[] | undefined {
    const { graph } = this;
    const { terms: given, output } = sumOf(cell) as Sum;
    const terms = tidied(given, output.length);
    if (terms.some(({ factors }) => factors.length > 1)) return undefined;
    const columns = output.map((): Net[] => []);
    const put = (net: Net, weight: bigint): void =>
      columns.forEach((column, at) => (weight >> BigInt(at)) & 1n && column.push(net));
    let constant = 0n;
    for (const { weight, factors } of terms) {
      const [{ bits, signed } = { bits: ['1' as const], signed: false }] = factors;
      bits.forEach((bit, at) => {
        const own = (signed && at === bits.length - 1 ? -weight : weight) << BigInt(at);
        if (bit === '0') return;
        if (own < 0n || bit === '1') constant += own;
        if (bit !== '1') put(own < 0n ? not(graph, graph.net(bit)) : graph.net(bit), own < 0n ? -own : own);
      });
    }
    put(ONE, constant);
    let sum = output.map(() => ZERO);
    for (const row of range(Math.max(0, ...columns.map(({ length }) => length))))
      sum = add(
        graph,
        sum,
        columns.map((column) => column[row] ?? ZERO),
        ZERO,
      ).sums;
    return sum;
  }

  private evaluated(root: Net): Ternary {
    const { graph, values, questions, view } = this;
    // A net that is met again while it is open lies in a loop, and is x.
    const open = new Set<Net>();
    for (const stack = [root]; stack.length > 0;) {
      const net = stack[stack.length - 1];
      const bit = this.bits.get(net);
      if (!values.has(net) && !open.has(net) && bit !== undefined) {
        const given = view.given?.(bit);
        const driven = given ? undefined : this.drivenNet(bit);
        if (driven === undefined) values.set(net, given ?? known(questions.newVariable()));
        else graph.drivers[net] = wire(driven);
      }
      const gate = values.has(net) ? undefined : graph.gate(net);
      if (gate && !open.has(net)) {
        open.add(net);
        for (const input of gate.inputs) if (!values.has(input) && !open.has(input)) stack.push(input);
        continue;
      }
      stack.pop();
      if (!gate) continue;
      const result = evaluateGate(
        questions.aig,
        gate,
        gate.inputs.map((input) => values.get(input) ?? X),
      );
      const isTwoState = bit !== undefined && result.care !== TRUE && this.design.isTwoState(bit);
      values.set(net, isTwoState ? known(questions.aig.and(result.value, result.care)) : result);
    }
    return values.get(root) ?? X;
  }
}
