import { type Netlist, sweepDangling } from '../network/netlist.ts';
import { type Latch, type LatchControl, netsReadByHardCells, type Ports } from '../network/ports.ts';
import { netSignals } from '../network/nets.ts';
import type { ControlPin, Fabric, FlipFlopPrimitive } from './fabric.ts';
import { Glue, type Operand } from './glue.ts';

/** A latch as the fabric builds it. Its pins are given as positions in the fitted netlist's outputs. */
interface FittedLatch {
  latch: Latch;
  /** Absent where the fabric has no cell for it: the pins then mean what they do in `latch`. */
  primitive?: FlipFlopPrimitive;
  /** Whether the cell stores the complement of the state. */
  inverted: boolean;
  data: number;
  /** Absent where the clock is not a net of the logic. */
  clock?: number;
  enable?: number;
  reset?: number;
}

interface FittedNetlist {
  /** The same inputs, but that an inverted latch gives its complement. The ports' outputs come first, then the pins. */
  netlist: Netlist;
  latches: FittedLatch[];
  /** For each net that a hard cell reads, its position in the outputs. */
  hardPins: Map<string, number>;
}

export interface FlipFlopChoice {
  primitive: FlipFlopPrimitive;
  inverted: boolean;
  /** Whether the logic before the data pin has to do the reset, and the enable. */
  foldsReset: boolean;
  foldsEnable: boolean;
  cost: number;
}

/** The order of preference: logic for each latch is the worst, an inverter that many share less so, a tied pin least. */
const COST = { fold: 100, storeInverted: 30, invertControl: 10, tiedPin: 1 };

function choiceFor(
  latch: Latch,
  primitive: FlipFlopPrimitive,
  inverted: boolean,
  seesClock: boolean,
): FlipFlopChoice | undefined {
  const { initial, enable, reset, trigger = 'rising' } = latch;
  const invertsGate = seesClock && trigger === 'low' && primitive.trigger === 'high';
  if (trigger !== primitive.trigger && !invertsGate) return undefined;
  const powersUpToOne = primitive.initial !== inverted;
  if (initial === (powersUpToOne ? 'zero' : 'one')) return undefined;
  const resets =
    primitive.reset?.asynchronous === reset?.asynchronous && (primitive.reset?.value !== inverted) === reset?.value;
  const foldsReset = reset !== undefined && !resets;
  if (foldsReset && reset.asynchronous) return undefined;
  const foldsEnable = enable !== undefined && !primitive.enable;
  const pinCost = (pin: ControlPin | undefined, control: LatchControl | undefined): number => {
    if (!pin) return 0;
    if (!control) return COST.tiedPin;
    return pin.activeHigh === control.activeHigh ? 0 : COST.invertControl;
  };
  const cost =
    COST.fold * (Number(foldsReset) + Number(foldsEnable)) +
    COST.storeInverted * Number(inverted) +
    COST.invertControl * Number(invertsGate) +
    pinCost(primitive.enable, enable) +
    pinCost(primitive.reset, foldsReset ? undefined : reset);
  return { primitive, inverted, foldsReset, foldsEnable, cost };
}

/** The flip-flop of a fabric that takes the least logic to act as a latch. */
export function chooseFlipFlop(
  latch: Latch,
  { flipFlops = [] }: Fabric,
  seesClock: boolean,
): FlipFlopChoice | undefined {
  let best: FlipFlopChoice | undefined;
  for (const primitive of flipFlops) {
    for (const inverted of [false, true]) {
      const choice = choiceFor(latch, primitive, inverted, seesClock);
      if (choice && (!best || choice.cost < best.cost)) best = choice;
    }
  }
  return best;
}

/**
 * Picks a flip-flop of the fabric for each latch, and adds the logic that makes up the difference: an active-low
 * control, a power-up value that the cell lacks, a reset that must override the enable.
 */
export function fitLatches(ports: Ports, netlist: Netlist, fabric: Fabric): FittedNetlist {
  const hardPins = new Map<string, number>();
  if (ports.latches.length === 0 && !ports.hardCells) return { netlist, latches: [], hardPins };
  const firstState = ports.inputs.length;
  const signals = netSignals(ports, netlist);
  const choices = ports.latches.map((latch) => chooseFlipFlop(latch, fabric, signals.has(latch.clock ?? '')));
  const invertedStates = choices.flatMap((choice, index) => (choice?.inverted ? [firstState + index] : []));
  const glue = new Glue(netlist, fabric.lutSize, new Set(invertedStates));
  const outputs = netlist.outputs.slice(0, ports.outputs.length).map((output) => glue.signal(glue.operand(output)));
  const pin = (operand: Operand): number => outputs.push(glue.signal(operand)) - 1;
  const net = (name: string): Operand => {
    const signal = signals.get(name);
    if (signal === undefined) throw new Error(`the control net ${name} is not among the ports`);
    return glue.operand(signal);
  };
  const active = (control: LatchControl | undefined): Operand | undefined =>
    control && glue.flipped(net(control.net), !control.activeHigh);
  const controlPin = (to: ControlPin | undefined, operand: Operand): number | undefined =>
    to && pin(glue.flipped(operand, !to.activeHigh));

  const latches = ports.latches.map((latch, index): FittedLatch => {
    let data = glue.operand(netlist.outputs[ports.outputs.length + index]);
    const clock = latch.clock !== undefined && signals.has(latch.clock) ? net(latch.clock) : undefined;
    const choice = choices[index];
    if (!choice) {
      const [enable, reset] = [latch.enable, latch.reset].map((control) => control && pin(net(control.net)));
      return { latch, inverted: false, data: pin(data), clock: clock && pin(clock), enable, reset };
    }
    const { primitive, inverted, foldsReset, foldsEnable } = choice;
    let enable = active(latch.enable) ?? glue.constant(true);
    let reset = active(latch.reset) ?? glue.constant(false);
    const waits = latch.reset?.needsEnable === true;
    if (waits && (foldsReset || !primitive.reset?.needsEnable)) reset = glue.mux(enable, reset, glue.constant(false));
    if (foldsEnable) data = glue.mux(enable, data, glue.operand(firstState + index));
    if (!waits && primitive.enable && (foldsReset || primitive.reset?.needsEnable)) {
      enable = glue.mux(reset, glue.constant(true), enable);
    }
    if (foldsReset) {
      data = glue.mux(reset, glue.constant(latch.reset?.value === true), data);
      reset = glue.constant(false);
    }
    return {
      latch,
      primitive,
      inverted,
      data: pin(glue.flipped(data, inverted)),
      clock: clock && pin(glue.flipped(clock, latch.trigger === 'low' && primitive.trigger === 'high')),
      enable: controlPin(primitive.enable, enable),
      reset: controlPin(primitive.reset, reset),
    };
  });
  for (const name of netsReadByHardCells(ports)) hardPins.set(name, pin(net(name)));
  return { netlist: sweepDangling({ inputCount: netlist.inputCount, cells: glue.cells, outputs }), latches, hardPins };
}
