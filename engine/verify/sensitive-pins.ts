import { controlNets } from '../formats/latches.ts';
import { type Literal, markCones, TRUE } from '../network/aig.ts';
import { type Circuit, withChangedLogic } from '../network/circuit.ts';
import type { HardCell, PinBit } from '../network/ports.ts';
import { cellTiming, modelOf, targetNamed } from '../targets/targets.ts';

/**
 * The outputs of a circuit's logic on which a glitch does harm. Each has a mark for every input that may be changing
 * while the output is looked at. Outputs with the same marks share one array.
 */
export type Sensitivities = (Uint8Array | undefined)[];

/** A set of clocks: none, the one of a number above 0, or several. `ALWAYS` stands for a pin that acts at any moment. */
type Clocks = number;
const [NONE, SEVERAL, ALWAYS] = [0, -1, -2];

const joined = (a: Clocks, b: Clocks): Clocks => (a === NONE || a === b ? b : b === NONE ? a : Math.min(a, b, SEVERAL));
const crosses = (from: Clocks, to: Clocks): boolean => from !== NONE && to !== NONE && (from !== to || from < NONE);

/** On a cell without a model, the names of the pins that take a clock or a reset. */
const CLOCK_OR_RESET = /CLK|CLOCK|RST|RESET|^(C|CK|CLR|PRE)$/i;

/** Finds which clocks launch each node of a circuit's graph, and which sample it. */
class Crossings {
  private readonly circuit: Circuit;
  private readonly places: ReturnType<typeof controlNets>;
  private readonly numbers = new Map<number | string, Clocks>();
  private readonly launched: Int32Array;
  /** For each output of the logic. */
  private readonly sampled: Int32Array;
  /** The same for each node, which a pin may also read directly. */
  private readonly sampledNodes: Int32Array;
  /** The nodes that are a clock, or depend on one. */
  private readonly carriesClock: Uint8Array;
  /** The gates whose output is a clock. */
  private readonly gatedClocks: Literal[] = [];
  /** For the node of a hard cell's output: the nets that lead to it without a clock, and those that may. */
  private readonly paths = new Map<number, PinBit[]>();
  private readonly possiblePaths = new Map<number, PinBit[]>();
  private readonly seeds: [PinBit | undefined, Clocks][] = [];

  constructor(circuit: Circuit) {
    const { aig, ports, values } = (this.circuit = circuit);
    this.places = controlNets(ports);
    this.launched = new Int32Array(aig.nodeCount);
    this.sampled = new Int32Array(values.length);
    this.sampledNodes = new Int32Array(aig.nodeCount);
    this.carriesClock = new Uint8Array(aig.nodeCount);
    ports.latches.forEach(({ clock, trigger, enable, reset }, index) => {
      const own = this.clockOn(clock ?? '', trigger !== 'high' && trigger !== 'low');
      this.launched[1 + ports.inputs.length + index] = this.sampled[ports.outputs.length + index] = own;
      this.seeds.push([enable?.net, own], [reset?.net, reset?.asynchronous ? ALWAYS : own]);
    });
    for (const cell of ports.hardCells ?? []) this.addHardCell(cell);
    this.spreadLaunches();
    this.spreadSampling();
  }

  /** With `everywhere`, an output that reads none of its changing inputs has its marks too. */
  sensitivities(everywhere: boolean): Sensitivities {
    const { launched, sampled, circuit, carriesClock, possiblePaths } = this;
    const { aig, ports, values } = circuit;
    const beforeUnknownCells = new Set([...possiblePaths.values()].flat().map((net) => this.outputOf(net)));
    const marks = new Map<string, Uint8Array>();
    const unread = everywhere && this.gatedClocks.length > 0 ? this.unreadClockInputs() : [];
    const changingFor = (clocks: Clocks, output: number): Uint8Array => {
      // What leaves a cell without a model, such as a tri-state's pad, may follow its pins at once.
      const mayLoop = beforeUnknownCells.has(output);
      const own = clocks === ALWAYS ? 0n : (unread[output] ?? 0n);
      const isChanging = (from: Clocks, input: number): number =>
        Number(
          clocks === ALWAYS ||
            (own !== 0n && ((own >> BigInt(input)) & 1n) === 1n) ||
            crosses(from, clocks) ||
            (from === NONE && carriesClock[input + 1] === 1) ||
            (mayLoop && possiblePaths.has(input + 1)),
        );
      const key = `${clocks} ${mayLoop} ${own}`;
      if (!marks.has(key)) marks.set(key, Uint8Array.from(launched.subarray(1, aig.firstAnd), isChanging));
      return marks.get(key) as Uint8Array;
    };
    const launches = values.map((value) => launched[value >> 1]);
    // A latch's data, enable and reset together give its next state, so one crossing makes all three sensitive.
    const exposed = new Set<number>();
    ports.latches.forEach(({ enable, reset }, index) => {
      const data = ports.outputs.length + index;
      const nets = [enable?.net, reset?.asynchronous ? undefined : reset?.net];
      const from = nets.reduce((all, net) => joined(all, launched[this.nodeOf(net)]), launches[data]);
      if (crosses(from, sampled[data]))
        for (const at of [data, ...nets.map((net) => this.outputOf(net))]) exposed.add(at);
    });
    return values.map((value, output) => {
      const leavesAsClock = sampled[output] === NONE && this.carriesClock[value >> 1] === 1;
      const clocks = leavesAsClock ? ALWAYS : sampled[output];
      const isSensitive = clocks === ALWAYS || exposed.has(output) || crosses(launches[output], clocks);
      return isSensitive || everywhere ? changingFor(clocks, output) : undefined;
    });
  }

  /** Whether a node leads to a pin that acts at any moment, or on another clock than the node's. */
  leavesItsClock(node: number): boolean {
    return this.sampledNodes[node] === ALWAYS || crosses(this.launched[node], this.sampledNodes[node]);
  }

  /**
   * Any input of a gated clock that no clock launches may be the clock itself. For each output, this has a bit for each
   * such input that it does not read.
   */
  private unreadClockInputs(): bigint[] {
    const { aig, ports, values } = this.circuit;
    const cones = markCones(aig, this.gatedClocks);
    const read = new Array<bigint>(aig.nodeCount).fill(0n);
    let all = 0n;
    for (let node = 1; node < aig.nodeCount; node++) {
      if (aig.isAnd(node)) read[node] = read[aig.fanin0[node] >> 1] | read[aig.fanin1[node] >> 1];
      else if (cones[node] && this.launched[node] === NONE) all |= read[node] = 1n << BigInt(node - 1);
    }
    return values.map((value, output) => {
      // A latch's next state takes in its enable and its reset.
      const { enable, reset } = ports.latches[output - ports.outputs.length] ?? {};
      return all & ~(read[value >> 1] | read[this.nodeOf(enable?.net)] | read[this.nodeOf(reset?.net)]);
    });
  }

  /** The position of a net among the logic's outputs, or -1. */
  private outputOf(net: PinBit | undefined): number {
    const place = typeof net === 'string' ? this.places.get(net) : undefined;
    return place && 'output' in place ? place.output : -1;
  }

  /** The constant's node stands for all that is no net of the logic. */
  private nodeOf(net: PinBit | undefined): number {
    const place = typeof net === 'string' ? this.places.get(net) : undefined;
    return !place ? 0 : 'input' in place ? place.input + 1 : this.circuit.values[place.output] >> 1;
  }

  /** Takes note of a net that is a clock or a latch's gate, and gives its number. */
  private clockOn(net: PinBit | undefined, isEdge = true): Clocks {
    const node = this.nodeOf(net);
    const key = node === 0 ? String(net) : node;
    this.seeds.push([net, ALWAYS]);
    if (isEdge && node > 0) this.carriesClock[node] = 1;
    if (isEdge && this.circuit.aig.isAnd(node)) this.gatedClocks.push(2 * node);
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size + 1);
    return this.numbers.get(key) as Clocks;
  }

  private addHardCell(cell: HardCell): void {
    const family = this.circuit.ports.inference?.family ?? '';
    const flipFlops = targetNamed(family)?.fabric.flipFlops?.filter(({ name }) => name === cell.type) ?? [];
    const [flipFlop] = flipFlops;
    const model = modelOf(cell, family);
    const { clocked, paths } = cellTiming(cell, family);
    const inputs = cell.pins.filter(({ direction }) => direction !== 'output');
    const clockOf = (pin: string): Clocks => {
      const timed = clocked?.find(({ pins }) => pins.test(pin));
      const clock = inputs.find(({ name }) => (flipFlop ? name === flipFlop.clock : timed?.clock.test(name)));
      return typeof clock?.bits[0] === 'string' ? this.clockOn(clock.bits[0]) : NONE;
    };
    const resetsAtOnce =
      flipFlops.every(({ reset }) => reset?.asynchronous) || Object.values(cell.parameters).includes('ASYNC');
    for (const { name, direction, bits } of cell.pins) {
      const clock = clockOf(name);
      if (direction !== 'output') {
        const actsAtOnce = flipFlop
          ? resetsAtOnce && name === flipFlop.reset?.pin
          : !clock && CLOCK_OR_RESET.test(name);
        for (const bit of bits) this.seeds.push([bit, actsAtOnce ? ALWAYS : clock]);
      }
      if (direction === 'input') continue;
      const leading = inputs.filter((pin) => paths?.some(({ from, to }) => from.test(pin.name) && to.test(name)));
      for (const node of bits.map((bit) => this.nodeOf(bit)).filter((node) => node > 0)) {
        this.launched[node] = clock;
        if (model || flipFlop)
          this.paths.set(
            node,
            leading.flatMap((pin) => pin.bits),
          );
        else
          this.possiblePaths.set(
            node,
            inputs.flatMap((pin) => pin.bits),
          );
      }
    }
  }

  /** Goes through the nodes so that each comes after its fan-ins. A loop holds a state, which a glitch can change. */
  private spreadLaunches(): void {
    const { launched, carriesClock } = this;
    const { aig } = this.circuit;
    const [OPEN, DONE] = [1, 2];
    const states = new Uint8Array(aig.nodeCount);
    for (let root = 1; root < aig.nodeCount; root++) {
      for (const stack = states[root] ? [] : [root]; stack.length > 0;) {
        const node = stack[stack.length - 1];
        const fanins = aig.isAnd(node)
          ? [aig.fanin0[node] >> 1, aig.fanin1[node] >> 1]
          : (this.paths.get(node) ?? []).map((net) => this.nodeOf(net));
        states[node] = OPEN;
        const waiting = fanins.find((fanin) => !states[fanin]);
        if (waiting !== undefined) {
          stack.push(waiting);
          continue;
        }
        for (const fanin of fanins) {
          launched[node] = joined(launched[node], launched[fanin]);
          carriesClock[node] |= carriesClock[fanin];
          if (states[fanin] !== OPEN) continue;
          for (const member of stack.slice(stack.indexOf(fanin)))
            for (const net of this.paths.get(member) ?? []) this.seeds.push([net, ALWAYS]);
        }
        states[node] = DONE;
        stack.pop();
      }
    }
  }

  /** What samples a hard cell's output also samples the pins that lead to it. */
  private spreadSampling(): void {
    const { sampled, seeds, paths, possiblePaths, sampledNodes: ofNodes } = this;
    const { aig, values } = this.circuit;
    const stack: [node: number, clocks: Clocks][] = values.map((value, output) => [value >> 1, sampled[output]]);
    const sample = (net: PinBit | undefined, clocks: Clocks): void => {
      const output = this.outputOf(net);
      if (output >= 0) sampled[output] = joined(sampled[output], clocks);
      stack.push([this.nodeOf(net), clocks]);
    };
    for (const [net, clocks] of seeds) sample(net, clocks);
    for (let next = stack.pop(); next; next = stack.pop()) {
      const [node] = next;
      const clocks = joined(ofNodes[node], next[1]);
      if (clocks === ofNodes[node]) continue;
      ofNodes[node] = clocks;
      if (aig.isAnd(node)) stack.push([aig.fanin0[node] >> 1, clocks], [aig.fanin1[node] >> 1, clocks]);
      for (const net of paths.get(node) ?? (clocks === ALWAYS ? possiblePaths.get(node) : []) ?? [])
        sample(net, clocks);
    }
  }
}

/**
 * Clocks, asynchronous resets, the gates of latches, loops and outputs that pass a clock on are sensitive to all inputs.
 * What a clock samples is sensitive to the flip-flops of other clocks.
 *
 * Optimisation can make any output read a signal that it does not need, by way of XORs that cancel. So a check of a
 * netlist asks for the marks `everywhere`.
 */
export function sensitivitiesOf(circuit: Circuit, everywhere = false): Sensitivities {
  const { latches, hardCells = [] } = circuit.ports;
  return latches.length + hardCells.length === 0 ? [] : new Crossings(circuit).sensitivities(everywhere);
}

/** The same circuit without don't cares on its sensitive pins. */
export function withSensitivePinsBound(circuit: Circuit): Circuit {
  const sensitivities = sensitivitiesOf(circuit);
  if (!circuit.cares.some((care, output) => care !== TRUE && sensitivities[output])) return circuit;
  return withChangedLogic(circuit, (logic) => ({
    ...logic,
    cares: logic.cares.map((care, output): Literal => (sensitivities[output] ? TRUE : care)),
  }));
}

/** The names of the latches that lead to a sensitive pin, or sample another clock. */
export function sensitiveLatches(circuit: Circuit): Set<string> {
  const { aig, ports, values } = circuit;
  const crossings = new Crossings(circuit);
  const sensitivities = crossings.sensitivities(false);
  const cones = markCones(
    aig,
    values.filter((_, output) => sensitivities[output]),
  );
  const isSensitive = (index: number): boolean =>
    crossings.leavesItsClock(1 + ports.inputs.length + index) ||
    cones[1 + ports.inputs.length + index] === 1 ||
    sensitivities[ports.outputs.length + index] !== undefined;
  return new Set(ports.latches.filter((_, index) => isSensitive(index)).map(({ name }) => name));
}
