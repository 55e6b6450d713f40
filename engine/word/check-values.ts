// The checker of the clean-ups. It looks at nothing but a patch's own cells, and takes each net that they read as 0, 1 or x.
import { Aig, FALSE, type Literal, TRUE } from '../network/aig.ts';
import { choose, known, type Ternary, X } from '../network/ternary.ts';
import { narrowed, type Word, wordKey } from '../network/words.ts';
import { CircuitSolver } from '../sat/circuit-solver.ts';
import { Budget } from '../support/budget.ts';
import { type Design, inputsOf, outputsOf, type Patch } from './design.ts';
import { ARITHMETIC_CELLS } from './gates/arithmetic-cells.ts';
import {
  CellView,
  type Control,
  type Gate,
  GateGraph,
  type Net,
  ONE,
  type Register,
  UNKNOWN,
  wire,
} from './gates/gates.ts';
import { LOGIC_CELLS } from './gates/logic-cells.ts';
import { isRegisterType, registerOf } from './gates/register-cells.ts';
import { evaluateGate } from './gates/ternary.ts';
import { Evaluator, operandOn, SUM_CELLS, type Sum, sumOf } from './sums.ts';
import { isSet, type JsonBit, type JsonCell, UNIQUE_MARK } from './yosys-json.ts';

const CONFLICTS = 5000;
const MOST_INPUTS = 1 << 14;
const DEEPEST = 1000;

/** Why a patch is not proved. */
class Refusal extends Error {}

const isRegister = ({ connections }: JsonCell): boolean => connections.Q !== undefined;

/** The operator that a cell is, on the numbers that it reads. It gives the same low bits at any width. */
function operationOf(cell: JsonCell): string | undefined {
  const { type, connections, parameters = {}, attributes = {} } = cell;
  const number = (word: Word): string => wordKey(narrowed(word));
  if (/^\$(eq|ne|[lg][te]|div\w*|mod\w*)$/.test(type))
    return [type, ...['A', 'B'].map((pin) => number(operandOn(cell, pin)))].join(' ');
  if (!SUM_CELLS.includes(type) && (!LOGIC_CELLS.has(type) || /^\$(_|lut|tribuf)/.test(type))) return undefined;
  const [isSigned, mayBeNegative] = [parameters.A_SIGNED, parameters.B_SIGNED].map(isSet);
  const { A, B, S, Y } = connections;
  const extendsToResult = S || (isSigned && /^\$(shr|shift)$/.test(type));
  const second = /^\$s?sh/.test(type)
    ? number({ bits: B, signed: mayBeNegative && type.startsWith('$shift') })
    : `${B} ${mayBeNegative}`;
  return `${type} ${A} ${isSigned} ${second} ${S} ${extendsToResult && Y.length} ${UNIQUE_MARK in attributes}`;
}

/** Answers questions about small graphs. Those of one word's bits are mostly the same, and are asked only once. */
class Prover {
  readonly aig = new Aig(MOST_INPUTS);
  private readonly answers = new Map<Literal, boolean>([[FALSE, true]]);
  private solver: CircuitSolver | undefined;

  isNever(literal: Literal): boolean {
    if (!this.answers.has(literal)) {
      this.solver ??= new CircuitSolver(this.aig);
      this.answers.set(literal, this.solver.solve(literal, CONFLICTS, new Budget()) === 'unsatisfiable');
    }
    return this.answers.get(literal) === true;
  }
}

/** The cells before and after a patch, as gates. */
class Sides {
  private readonly graph = new GateGraph();
  private readonly bits = new Map<Net, JsonBit>();
  private readonly views = new Map<JsonCell, { view: CellView; sums?: Net[] }>();
  private readonly removed: Set<JsonCell>;
  private readonly patch: Patch;
  private readonly design: Design;
  private readonly aig: Aig;
  /** The values of the nets that are read from outside, and of the others before and after. */
  private free = new Map<JsonBit, Ternary>();
  private values = [new Map<Net, Ternary>(), new Map<Net, Ternary>()];
  /** The cares of the selects before the patch. */
  private selects: Literal[] = [];
  private depth = 0;

  constructor(patch: Patch, design: Design, aig: Aig) {
    this.patch = patch;
    this.design = design;
    this.aig = aig;
    this.removed = new Set(patch.removed);
  }

  /** Numbers the inputs from 0 again, so that the next bit of a word gives the same graph as the last. */
  forget(): void {
    [this.free, this.values, this.selects] = [new Map(), [new Map(), new Map()], []];
  }

  /** Where a result of a removed cell has another value after the patch, or has lost an x that no select's x gave it. */
  faultOf(cell: JsonCell, net: JsonBit): Literal {
    const { aig, patch } = this;
    const other = patch.merged.get(net) ?? net;
    const driver = this.driverOf(other, true);
    if (isRegister(cell) && !this.hasSameTiming(cell, net, driver, other)) return TRUE;
    const before = this.givenBy(cell, net, false);
    const isDefined = driver && (isRegister(cell) || !isRegister(driver));
    const after = isDefined ? this.givenBy(driver, other, true) : this.valueOf(this.netOf(other), true);
    if (before.value === after.value && before.care === after.care) return FALSE;
    const differs = aig.and(before.care, aig.or(after.care ^ 1, aig.xor(before.value, after.value)));
    return aig.or(differs, aig.andAll([...this.selects, before.care ^ 1, after.care]));
  }

  /** Whether a state starts as another does, and changes on the same edges and asynchronous resets, or can be a constant. */
  private hasSameTiming(cell: JsonCell, net: JsonBit, driver: JsonCell | undefined, other: JsonBit): boolean {
    const { design } = this;
    const initial = design.initialValueOf(net);
    if (other !== net && design.mustStay(net)) return false;
    if (other === '0' || other === '1') return initial !== (other === '0');
    if (!driver || !isRegister(driver)) return false;
    const [ours, theirs] = [this.registerOn(cell, net), this.registerOn(driver, other)].map(
      ({ trigger, clock, reset }) =>
        [trigger, clock, ...(reset?.asynchronous ? [reset.net, reset.activeHigh, reset.value] : [])].join(),
    );
    return ours === theirs && (other === net || (initial !== undefined && initial === design.initialValueOf(other)));
  }

  /** The cell of the patch or of its context that drives a net. */
  private driverOf(net: JsonBit, isAfter: boolean): JsonCell | undefined {
    const added = isAfter ? this.patch.driverOf(net) : undefined;
    const cell = this.design.driverOf(net);
    return added ?? (cell && (this.removed.has(cell) || this.patch.context.has(cell)) ? cell : undefined);
  }

  private netOf(bit: JsonBit): Net {
    const net = this.graph.net(bit);
    this.bits.set(net, bit);
    return net;
  }

  private viewOf(cell: JsonCell): { view: CellView; sums?: Net[] } {
    let entry = this.views.get(cell);
    if (!entry) {
      for (const pin in cell.connections) for (const bit of cell.connections[pin]) this.netOf(bit);
      const view = new CellView('', cell, {}, this.graph);
      this.views.set(cell, (entry = { view, sums: ARITHMETIC_CELLS.get(cell.type)?.(view).Y }));
    }
    return entry;
  }

  private registerOn(cell: JsonCell, net: JsonBit): Register {
    if (!isRegisterType(cell.type) && !cell.connections.AD?.every((bit) => typeof bit === 'string'))
      throw new Refusal();
    return registerOf(this.viewOf(cell).view, cell.connections.Q.indexOf(net), true);
  }

  /** What a cell gives on a net, or what a register gives there next. */
  private givenBy(cell: JsonCell, net: JsonBit, isAfter: boolean): Ternary {
    if (isRegister(cell)) return this.nextState(this.registerOn(cell, net), isAfter);
    const { view, sums } = this.viewOf(cell);
    const position = cell.connections.Y.indexOf(net);
    const gate = sums ? wire(sums[position]) : LOGIC_CELLS.get(cell.type)?.(view, position);
    if (!gate) throw new Refusal();
    return this.evaluated(gate, isAfter);
  }

  private nextState({ state, data, trigger, clock, enable, reset }: Register, isAfter: boolean): Ternary {
    const pick = ({ net, activeHigh }: Control, active: Ternary, idle: Ternary): Ternary => {
      const select = this.valueOf(net, isAfter);
      return activeHigh ? choose(this.aig, select, active, idle) : choose(this.aig, select, idle, active);
    };
    const held = this.valueOf(state, isAfter);
    const value = known(Number(reset?.value));
    let next = this.valueOf(data, isAfter);
    if (reset?.needsEnable) next = pick(reset, value, next);
    if (enable) next = pick(enable, next, held);
    if (reset && !reset.needsEnable && !reset.asynchronous) next = pick(reset, value, next);
    if (trigger === 'high' || trigger === 'low')
      next = pick({ net: clock ?? ONE, activeHigh: trigger === 'high' }, next, held);
    else if (clock !== undefined && clock <= ONE) next = held;
    return reset?.asynchronous ? pick(reset, value, next) : next;
  }

  private evaluated(gate: Gate, isAfter: boolean): Ternary {
    if (++this.depth > DEEPEST) throw new Refusal();
    const inputs = gate.inputs.map((net) => this.valueOf(net, isAfter));
    this.depth--;
    if (!isAfter && gate.kind === 'mux') this.selects.push(inputs[2].care);
    if (!isAfter && gate.kind === 'select')
      for (let at = 1; at < inputs.length; at += 2) this.selects.push(inputs[at].care);
    return evaluateGate(this.aig, gate, inputs);
  }

  /**
   * A result that a cell of the patch reads is taken as a net from outside, so that a loop cannot vouch for itself. A state
   * is taken to be what it is merged into: that holds from the start, and so has to be shown only for the next cycle.
   */
  private valueOf(net: Net, isAfter: boolean): Ternary {
    if (net <= UNKNOWN) return net === UNKNOWN ? X : known(net);
    const { aig, patch, design } = this;
    const values = this.values[Number(isAfter)];
    let value = values.get(net);
    if (value) return value;
    const bit = this.bits.get(net);
    const cell = bit === undefined ? undefined : this.driverOf(bit, isAfter);
    if (bit === undefined) value = this.evaluated(this.graph.gate(net) as Gate, isAfter);
    else if (cell && isRegister(cell)) value = this.freeValue(patch.merged.get(bit) ?? bit);
    else if (!cell || patch.merged.has(bit) || (patch.driverOf(bit) && design.driverOf(bit)))
      value = this.freeValue(bit);
    else {
      value = this.givenBy(cell, bit, isAfter);
      if (design.isTwoState(bit)) value = known(aig.and(value.value, value.care));
    }
    values.set(net, value);
    return value;
  }

  /** A z is some value of its own, so that it cannot pass for an x. */
  private freeValue(bit: JsonBit): Ternary {
    if (bit === '0' || bit === '1') return known(Number(bit));
    const { aig, free } = this;
    if (2 * free.size >= MOST_INPUTS) throw new Refusal();
    if (!free.has(bit)) free.set(bit, { value: aig.input(2 * free.size), care: aig.input(2 * free.size + 1) });
    return free.get(bit) as Ternary;
  }
}

/** Whether the low bits of a sum are the same polynomial after a patch. */
function keepsSum(cell: JsonCell, bits: JsonBit[], driver: JsonCell | undefined): boolean {
  const { terms } = sumOf(cell) as Sum;
  const before = new Evaluator(() => undefined).total(terms, bits.length);
  const own = new Set(driver?.connections.Y);
  const after = new Evaluator((net) => (own.has(net) && !inputsOf(cell).includes(net as number) ? driver : undefined));
  return before.equals(after.total([{ weight: 1n, factors: [{ bits, signed: false }] }], bits.length), bits.length);
}

/**
 * Gives a function that tells whether a patch leaves each net that remains as it was: with the same value wherever that
 * is known, and x wherever it was x, unless an x on a select made it so. Operators on numbers are compared as numbers.
 */
export function keepsValues(design: Design): (patch: Patch) => boolean {
  const prover = new Prover();
  return (patch) => {
    let sides: Sides | undefined;
    const keepsResults = (cell: JsonCell): boolean => {
      const outputs = outputsOf(cell);
      const results = outputs.filter((net) => patch.merged.has(net) || patch.driverOf(net));
      if (results.length === 0) return true;
      const bits = results.map((net) => patch.merged.get(net) ?? net);
      const first = design.driverOf(bits[0]);
      const driver = patch.driverOf(bits[0]) ?? (first && patch.context.has(first) ? first : undefined);
      const areLowest = !isRegister(cell) && results.every((net, at) => net === outputs[at]);
      const isInPlace = areLowest && bits.every((bit, at) => bit === driver?.connections.Y?.[at]);
      const operation = isInPlace && operationOf(cell);
      if (driver && operation && operation === operationOf(driver)) return true;
      if (SUM_CELLS.includes(cell.type)) return areLowest && keepsSum(cell, bits, driver);
      sides ??= new Sides(patch, design, prover.aig);
      return results.every((net) => {
        if (!/^\$s?sh/.test(cell.type)) sides?.forget();
        return prover.isNever((sides as Sides).faultOf(cell, net));
      });
    };
    try {
      return [...patch.merged.values()].every((bit) => !patch.merged.has(bit)) && patch.removed.every(keepsResults);
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  };
}
