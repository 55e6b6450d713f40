import type { Fabric } from '../fabric/fabric.ts';
import { chooseFlipFlop, type FlipFlopChoice } from '../fabric/latch-cells.ts';
import { tableFromRows } from '../logic/table.ts';
import { type Aig, FALSE, type Literal, TRUE } from '../network/aig.ts';
import type { Cell, Signal } from '../network/netlist.ts';
import { isInIoBlock, type Latch, type LatchControl } from '../network/ports.ts';
import type { LatchLogic, Root } from './machine.ts';

/** How a latch is built: as a latch that one of the fabric's flip-flops is exactly, and what each pin has to get. */
export interface FittedRegister {
  latch: Omit<Latch, 'clock' | 'enable' | 'reset'>;
  data: Root;
  clock?: Literal;
  enable?: Root & { activeHigh: boolean };
  reset?: Root & { activeHigh: boolean; resetsTo: boolean; asynchronous: boolean; needsEnable: boolean };
}

/** Which of a latch's controls stay pins, as far as the fabric has such. */
export interface Pins {
  enable: boolean;
  reset: boolean;
}

/** The latch as the fabric is asked for it. A control that is the complement of an input is best taken active low. */
function wanted(aig: Aig, latch: Latch, register: LatchLogic, pins: Pins): Latch {
  const control = (literal: Literal): { net: string; activeHigh: boolean } => ({
    net: '',
    activeHigh: aig.isAnd(literal >> 1) || (literal & 1) === 0,
  });
  const hasReset =
    latch.reset && register.reset !== FALSE && (pins.reset || latch.reset.asynchronous || isInIoBlock(latch));
  return {
    ...latch,
    enable: (pins.enable || isInIoBlock(latch)) && register.enable !== TRUE ? control(register.enable) : undefined,
    reset: hasReset && latch.reset ? { ...latch.reset, ...control(register.reset) } : undefined,
  };
}

export function flipFlopFor(
  aig: Aig,
  latch: Latch,
  register: LatchLogic,
  pins: Pins,
  fabric: Fabric,
): FlipFlopChoice | undefined {
  return chooseFlipFlop(wanted(aig, latch, register, pins), fabric, register.clock !== undefined);
}

/**
 * Moves into the data what no pin does. A pin is free wherever the flip-flop does not look at it. `state` is the
 * source's state, which is the complement of what is stored if the choice says so.
 */
export function fitRegister(
  aig: Aig,
  source: Latch,
  register: LatchLogic,
  state: Literal,
  pins: Pins,
  choice: FlipFlopChoice | undefined,
): FittedRegister {
  const asked = wanted(aig, source, register, pins);
  const { primitive, inverted = false } = choice ?? {};
  const hasEnable = asked.enable !== undefined && !choice?.foldsEnable;
  const pinReset = choice?.foldsReset ? undefined : asked.reset;
  const isSynchronous = source.reset?.asynchronous === false;
  const { care } = register;
  let { data, enable, reset } = register;

  // From here on, `waits` says whether the reset acts only under the enable.
  let waits = source.reset?.needsEnable === true;
  const shouldWait = hasEnable && (!pinReset || primitive?.reset?.needsEnable === true);
  if (isSynchronous && waits && !shouldWait && pinReset) [reset, waits] = [aig.and(reset, enable), false];
  if (isSynchronous && !waits && shouldWait) {
    // The data is loaded under the wider enable only where the reset overrides it.
    [enable, waits] = [aig.or(enable, reset), true];
  }
  const resetValue = Number(source.reset?.value ?? false);
  const foldsReset = isSynchronous && !pinReset;
  if (foldsReset && waits) data = aig.mux(reset, resetValue, data);
  if (!hasEnable) data = aig.mux(enable, data, state);
  if (foldsReset && !waits) data = aig.mux(reset, resetValue, data);

  const overridden = isSynchronous && pinReset ? reset : FALSE;
  const loads = hasEnable ? enable : TRUE;
  const level = (
    literal: Literal,
    pin: { activeHigh: boolean } | undefined,
    own: { activeHigh: boolean },
  ): { value: Literal; activeHigh: boolean } => {
    const { activeHigh } = pin ?? own;
    return { value: literal ^ Number(!activeHigh), activeHigh };
  };
  const { name, dataName, attributes, initial, trigger } = source;
  const invertsGate = trigger === 'low' && primitive?.trigger === 'high';
  const stored = inverted && (initial === 'zero' || initial === 'one') ? (initial === 'one' ? 'zero' : 'one') : initial;
  return {
    latch: {
      name,
      initial: stored,
      ...(dataName && { dataName }),
      ...(attributes && { attributes }),
      ...(inverted && { inverted }),
      ...(trigger && { trigger: invertsGate ? 'high' : trigger }),
    },
    data: { value: data ^ Number(inverted), care: aig.andAll([care, loads, overridden ^ 1]) },
    clock: register.clock === undefined ? undefined : register.clock ^ Number(invertsGate),
    enable:
      hasEnable && asked.enable
        ? { ...level(enable, primitive?.enable, asked.enable), care: waits ? care : aig.and(care, overridden ^ 1) }
        : undefined,
    reset: pinReset && {
      ...level(reset, primitive?.reset, pinReset),
      care: isSynchronous ? aig.and(care, waits ? loads : TRUE) : TRUE,
      resetsTo: pinReset.value !== inverted,
      asynchronous: pinReset.asynchronous,
      needsEnable: waits,
    },
  };
}

export type LatchControls = Pick<Latch, 'enable' | 'reset'>;

/** A LUT that does for a mapped flip-flop's data what some of its controls do. */
export function foldedLut(
  { enable, reset }: LatchControls,
  data: Signal,
  state: Signal,
  nets: ReadonlyMap<string, Signal>,
): Pick<Cell, 'fanins' | 'table'> {
  const controls = [enable, reset].filter((pin) => pin !== undefined);
  const fanins = [data, ...controls.map(({ net }) => nets.get(net) as Signal), ...(enable ? [state] : [])];
  const table = tableFromRows(fanins.length, (row) => {
    const bit = (at: number): boolean => ((row >> at) & 1) === 1;
    const isOn = (pin: LatchControl): boolean => bit(1 + controls.indexOf(pin)) === pin.activeHigh;
    const loads = !enable || isOn(enable);
    return reset && isOn(reset) && (loads || !reset.needsEnable) ? reset.value : bit(loads ? 0 : fanins.length - 1);
  });
  return { fanins, table };
}
