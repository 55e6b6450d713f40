import type { Netlist, Signal } from '../network/netlist.ts';
import { netSignals } from '../network/nets.ts';
import type { Latch, LatchControl, Ports } from '../network/ports.ts';
import type { ControlPin, Fabric, FlipFlopPrimitive } from './fabric.ts';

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

/** The flip-flop of a fabric that acts as a latch with no logic at all, if it has one. */
export function cellFor(latch: Latch, fabric: Fabric): FlipFlopPrimitive | undefined {
  const { primitive, cost = Infinity } = chooseFlipFlop(latch, fabric, false) ?? {};
  const { enable, reset } = latch;
  const hasOtherPriority = enable && reset && !reset.needsEnable !== !primitive?.reset?.needsEnable;
  return cost < COST.invertControl && !hasOtherPriority ? primitive : undefined;
}

/** A latch with the signals on its pins. */
export interface WiredLatch {
  latch: Latch;
  /** Absent where the fabric has no cell for it. */
  primitive?: FlipFlopPrimitive;
  data: Signal;
  /** Absent where the clock is not a net of the logic. */
  clock?: Signal;
  enable?: Signal;
  reset?: Signal;
}

/** Gives each latch its cell. The netlist gains the constants that tie off the pins which a latch does not use. */
export function wiredLatches(
  ports: Ports,
  mapped: Netlist,
  fabric: Fabric,
): { netlist: Netlist; latches: WiredLatch[] } {
  const [cells, nets] = [[...mapped.cells], netSignals(ports, mapped)];
  const constants: Signal[] = [];
  const signalOn = (
    pin: ControlPin | undefined,
    control: LatchControl | undefined,
    isActive: boolean,
  ): Signal | undefined => {
    if (control || !pin) return control && nets.get(control.net);
    const value = Number(pin.activeHigh === isActive);
    return (constants[value] ??=
      mapped.inputCount + cells.push({ kind: 'constant', fanins: [], table: BigInt(value) }) - 1);
  };
  const latches = ports.latches.map((latch, index): WiredLatch => {
    const primitive = cellFor(latch, fabric);
    return {
      latch,
      primitive,
      data: mapped.outputs[ports.outputs.length + index],
      clock: latch.clock === undefined ? undefined : nets.get(latch.clock),
      enable: signalOn(primitive?.enable, latch.enable, true),
      reset: signalOn(primitive?.reset, latch.reset, false),
    };
  });
  return { netlist: { ...mapped, cells }, latches };
}
