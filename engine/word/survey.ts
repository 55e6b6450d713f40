import { modelOf, TARGETS } from '../targets/targets.ts';
import { type Design, inputsOf, isLogic, isOutput, outputsOf } from './design.ts';
import { WordTiming } from './estimates.ts';
import { type JsonBit, type JsonCell, UNIQUE_MARK } from './yosys-json.ts';

/** Those of some cells' logic that lies in a loop, or between two. */
export function cellsInLoops(roots: Iterable<JsonCell>, driverOf: Design['driverOf']): Set<JsonCell> {
  const left = new Set(roots);
  const [drivers, readers] = [new Map<JsonCell, Set<JsonCell>>(), new Map<JsonCell, Set<JsonCell>>()];
  for (const cell of left) {
    const own = new Set<JsonCell>();
    for (const net of isLogic(cell) ? inputsOf(cell) : []) own.add(driverOf(net) ?? cell);
    if (!outputsOf(cell).some((net) => inputsOf(cell).includes(net))) own.delete(cell);
    drivers.set(cell, own);
    for (const driver of own) readers.set(driver, (readers.get(driver) ?? new Set<JsonCell>()).add(cell));
    for (const driver of own) left.add(driver);
  }
  const isEnd = (cell: JsonCell): boolean => !drivers.get(cell)?.size || !readers.get(cell)?.size;
  const ends = new Set([...left].filter(isEnd));
  for (const cell of ends) {
    left.delete(cell);
    for (const other of drivers.get(cell) ?? []) if (readers.get(other)?.delete(cell) && isEnd(other)) ends.add(other);
    for (const other of readers.get(cell) ?? []) if (drivers.get(other)?.delete(cell) && isEnd(other)) ends.add(other);
  }
  return left;
}

/** In a set of clocks, this stands for a signal that is a clock or an asynchronous reset itself. */
const PULSE = 1n;

/** What is true of a design as a pass finds it. Each part is worked out when it is first needed. */
export class Survey {
  private readonly design: Design;
  private readonly known: {
    timing?: WordTiming;
    loops?: Set<JsonCell>;
    unknown?: Set<JsonBit>;
    clocks?: Record<'from' | 'to', Map<JsonBit, bigint>>;
  } = {};

  constructor(design: Design) {
    this.design = design;
  }

  get timing(): WordTiming {
    return (this.known.timing ??= new WordTiming(this.design));
  }

  /** Whether a pass may replace a cell of the logic. */
  isOpen(cell: JsonCell): boolean {
    const { design, known } = this;
    known.loops ??= cellsInLoops(this.timing.order, (net) => design.driverOf(net));
    return design.has(cell) && !design.isFixed(cell) && !known.loops.has(cell);
  }

  /** False only for a bit that is never x. */
  mayBeUnknown(bit: JsonBit): boolean {
    return (this.known.unknown ??= this.unknownNets()).has(bit);
  }

  /** Whether a glitch that some selects bring about on a net could reach a clock, a reset or another clock's flip-flop. */
  isSensitive(net: JsonBit, selects: readonly JsonBit[]): boolean {
    const { from, to } = (this.known.clocks ??= this.clocks());
    const clocks = selects.reduce<bigint>((all, select) => all | (from.get(select) ?? 0n), to.get(net) ?? 0n);
    return ((clocks | (from.get(net) ?? 0n)) & PULSE) !== 0n || (clocks & (clocks - 1n)) !== 0n;
  }

  private unknownNets(): Set<JsonBit> {
    const { design } = this;
    const inputs = new Set(
      Object.values(design.module.ports).flatMap(({ bits, direction }) => (direction === 'output' ? [] : bits)),
    );
    const unknown = new Set<JsonBit>(['x', 'z']);
    for (const cell of this.timing.order) {
      const { type, connections, attributes = {} } = cell;
      const bits = Object.keys(connections).flatMap((pin) => (isOutput(cell, pin) ? [] : connections[pin]));
      for (const bit of bits)
        if (typeof bit === 'number' && !design.driverOf(bit) && !inputs.has(bit)) unknown.add(bit);
      if (
        /^\$(shiftx|div|mod|tribuf|_TBUF_)/.test(type) ||
        UNIQUE_MARK in attributes ||
        bits.some((bit) => unknown.has(bit))
      )
        for (const net of outputsOf(cell)) unknown.add(net);
    }
    return unknown;
  }

  /** For each net, the clocks of the flip-flops that it comes from and goes to, as sets of bits. */
  private clocks(): Record<'from' | 'to', Map<JsonBit, bigint>> {
    const { design } = this;
    const [from, to] = [new Map<JsonBit, bigint>(), new Map<JsonBit, bigint>()];
    const mark = (marks: typeof from, nets: readonly JsonBit[], clocks: bigint): void =>
      nets.forEach((net) => typeof net === 'number' && marks.set(net, (marks.get(net) ?? 0n) | clocks));
    const union = (marks: typeof from, nets: readonly JsonBit[]): bigint =>
      nets.reduce<bigint>((all, net) => all | (marks.get(net) ?? 0n), 0n);
    const clocks = new Map<JsonBit, bigint>();
    for (const cell of Object.values(design.cells).filter((cell) => !isLogic(cell))) {
      const { type, connections } = cell;
      const isFlipFlop = /^\$.*ff/i.test(type);
      const isTimed =
        isFlipFlop ||
        TARGETS[design.family].blocks.some(({ types }) => types.test(type)) ||
        modelOf(cell, design.family)?.lutSites;
      const pins = Object.keys(connections).filter((pin) => !isOutput(cell, pin));
      const clockPins = pins.filter((pin) => (isFlipFlop ? /^C(LK)?$/ : /CL(OC)?K(?!E)|WCK/).test(pin));
      const pulses = pins.filter(
        (pin) => !isTimed || clockPins.includes(pin) || (isFlipFlop && /^(A.*|R|S|L|SET|CLR)$/.test(pin)),
      );
      const clockNets = clockPins.flatMap((pin) => connections[pin]).filter((net) => typeof net === 'number');
      for (const net of clockNets) if (!clocks.has(net)) clocks.set(net, 2n << BigInt(clocks.size));
      mark(from, clockNets, PULSE);
      mark(from, outputsOf(cell), union(clocks, clockNets));
      for (const pin of pins) mark(to, connections[pin], pulses.includes(pin) ? PULSE : union(clocks, clockNets));
    }
    for (const cell of this.timing.order) mark(from, outputsOf(cell), union(from, inputsOf(cell)));
    for (const cell of this.timing.order.toReversed()) mark(to, inputsOf(cell), union(to, outputsOf(cell)));
    return { from, to };
  }
}
