import type { NamedNetlist } from '../formats/format.ts';
import { cofactor, type Table, variableTable } from '../logic/table.ts';
import { type Cell, inOrder, type Signal } from '../network/netlist.ts';
import { netSignals } from '../network/nets.ts';
import { type HardCell, type Latch, type LatchControl, logicInputNames, type PinBit } from '../network/ports.ts';
import { range } from '../support/arrays.ts';
import type { PinAt } from '../targets/chains.ts';
import { flipFlopOf, gatesOf } from '../targets/plain-cells.ts';
import type { Target } from '../targets/target.ts';
import { targetNamed } from '../targets/targets.ts';

export interface Opened extends NamedNetlist {
  /** What each signal of the netlist that was given has become. */
  signals: Signal[];
  /** For each hard cell that was opened, the signal of its first output. A buffer or a constant has -1. */
  cells: Map<HardCell, Signal>;
}

/**
 * Another tool's netlist has its flip-flops, its carry chains and its buffers as hard cells. This makes latches and logic
 * of them, as our own netlists have. Pins then read only controls, so a latch can be renamed without a change to them.
 */
export function withOpenedCells(design: NamedNetlist): Opened {
  const { ports, netlist } = design;
  const target = ports.synthesized ? targetNamed(ports.inference?.family ?? '') : undefined;
  // LUTs that form a loop stay hard cells.
  const opened = target && (open(design, target, true) ?? open(design, target, false));
  return opened ?? { ports, netlist, signals: range(netlist.inputCount + netlist.cells.length), cells: new Map() };
}

function open({ ports, netlist }: NamedNetlist, target: Target, opensLuts: boolean): Opened | undefined {
  const { inputCount } = netlist;
  const [nets, names, cells] = [netSignals(ports, netlist), logicInputNames(ports), [...netlist.cells]];
  const add = (cell: Cell): Signal => inputCount + cells.push(cell) - 1;
  const constants = [0n, 1n].map((table) => add({ kind: 'constant', fanins: [], table }));
  /** The signals that drive the hard nets of opened logic. */
  const drivers = new Map<Signal, Signal>();
  const signalOf = (bit: PinBit | undefined, open = false): Signal =>
    (typeof bit === 'string' ? nets.get(bit) : undefined) ?? constants[Number(bit ?? open) === 1 ? 1 : 0];
  const controls: Signal[] = [];
  const controlNames = new Map<Signal, string>();
  const control = (signal: Signal): string =>
    controlNames.get(signal) ?? (controlNames.set(signal, `$control${controls.push(signal)}`).get(signal) as string);

  const [opened, hardCells] = [new Map<HardCell, Signal>(), [] as HardCell[]];
  const flipFlops: { latch: Latch; state: Signal; data: Signal }[] = [];
  const isConstant = (hard: HardCell): number => Number(hard.pins.length === 1);
  for (const hard of (ports.hardCells ?? []).toSorted((a, b) => isConstant(b) - isConstant(a))) {
    const on = ([pin, bit = 0]: PinAt): PinBit | undefined => hard.pins.find(({ name }) => name === pin)?.bits[bit];
    const drivenBy = (pin: PinAt | undefined): Signal | undefined => {
      const signal = pin && signalOf(on(pin));
      return signal !== undefined && signal >= ports.inputs.length && signal < inputCount ? signal : undefined;
    };
    const [gates, primitive] = [gatesOf(hard, target), flipFlopOf(hard, target)];
    const state = primitive && drivenBy([primitive.output]);
    if (primitive && state !== undefined) {
      const { trigger, initial, enable, reset } = primitive;
      const wired = ({ pin, activeHigh }: NonNullable<typeof enable>, isActive: boolean): LatchControl => ({
        net: control(signalOf(on([pin]), activeHigh === isActive)),
        activeHigh,
      });
      const latch: Latch = {
        name: names[state],
        initial: initial ? 'one' : 'zero',
        trigger,
        clock: control(signalOf(on([primitive.clock]))),
        enable: enable && wired(enable, true),
        reset: reset && { ...reset, ...wired(reset, false) },
      };
      flipFlops.push({ latch, state, data: signalOf(on([primitive.data])) });
      opened.set(hard, state);
    } else if (gates && (opensLuts || gates[0].kind !== 'lut')) {
      const signals: Signal[] = [];
      for (const { kind, inputs, table, output } of gates) {
        const fanins = inputs.map((input) => (typeof input === 'number' ? signals[input] : signalOf(on(input))));
        const known = fanins.map((fanin) => constants.indexOf(drivers.get(fanin) ?? fanin));
        const isWire = kind === 'buffer' || (kind === 'sum' && passesCarry(table, known));
        const signal = isWire
          ? fanins[fanins.length - 1]
          : kind === 'constant'
            ? constants[Number(table)]
            : add({ kind, fanins, table });
        const net = drivenBy(output);
        signals.push(signal);
        if (net !== undefined) drivers.set(net, signal);
        if (net !== undefined && !opened.has(hard))
          opened.set(hard, kind === 'buffer' || kind === 'constant' ? -1 : signal);
      }
    } else {
      const renamed = (bit: PinBit): PinBit =>
        typeof bit === 'string' && nets.has(bit) ? control(signalOf(bit)) : bit;
      const pins = hard.pins.map((pin) => (pin.direction === 'input' ? { ...pin, bits: pin.bits.map(renamed) } : pin));
      hardCells.push({ ...hard, pins });
    }
  }

  const [firstHardNet, states] = [ports.inputs.length + ports.latches.length, flipFlops.map(({ state }) => state)];
  const isGone = new Set([...states, ...drivers.keys()]);
  const hardNets = range(inputCount).filter((input) => input >= firstHardNet && !isGone.has(input));
  const positions = new Map([...range(firstHardNet), ...states, ...hardNets].map((input, at) => [input, at]));
  const moved = (signal: Signal): Signal => {
    for (let step = 0; step < drivers.size && drivers.has(signal); step++) signal = drivers.get(signal) as Signal;
    return signal < inputCount ? (positions.get(signal) ?? 0) : signal - inputCount + positions.size;
  };
  const firstControl = ports.outputs.length + ports.latches.length;
  const outputs = netlist.outputs.slice(0, firstControl).concat(
    flipFlops.map(({ data }) => data),
    netlist.outputs.slice(firstControl),
    controls,
  );
  const sorted = inOrder({
    inputCount: positions.size,
    cells: cells.map((cell) => ({ ...cell, fanins: cell.fanins.map(moved) })),
    outputs: outputs.map(moved),
  });
  if (!sorted) return undefined;
  const final = (signal: Signal): Signal => (signal < 0 ? signal : sorted.renamed[moved(signal)]);
  return {
    ports: {
      ...ports,
      latches: [...ports.latches, ...flipFlops.map(({ latch }) => latch)],
      controls: [...ports.controls, ...controlNames.values()],
      hardCells,
      hardNets: hardNets.map((input) => names[input]),
    },
    netlist: sorted.netlist,
    signals: range(inputCount + netlist.cells.length).map(final),
    cells: new Map([...opened].map(([cell, signal]) => [cell, final(signal)])),
  };
}

/** Whether a sum does nothing but bring the carry out of its chain. `known` has each fan-in's constant value, or -1. */
function passesCarry(table: Table, known: readonly number[]): boolean {
  const operands = known.slice(0, -1);
  const left = operands.reduce((rest, value, pin) => cofactor(rest, known.length, pin, value === 1), table);
  return !operands.includes(-1) && left === variableTable(operands.length, known.length);
}
