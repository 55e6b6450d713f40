import { InputError } from '../../support/errors.ts';
import { quoted } from '../../support/text.ts';
import type { BlifNetwork, Subcircuit } from './model.ts';

/** The clock's edge, then the reset's polarity and value, then the enable's polarity. */
const FLIP_FLOP = /^\$_(S?)DFF(C?)E?_([NP])(?:([NP])([01]))?([NP])?_$/;

/** Yosys may write a flip-flop or a latch as a `.subckt` of no model. Gives false for any other. */
export function addFlipFlop(network: BlifNetwork, { model, pins, line }: Subcircuit): boolean {
  const netOn = (pin: string): string => {
    const net = pins.get(pin);
    if (net === undefined) throw new InputError(`the pin ${pin} of ${quoted(model)} is not connected`, { line });
    return net;
  };
  if (model === '$_FF_' || /^\$_DLATCH_[NP]_$/.test(model)) {
    const trigger = model.endsWith('P_') ? 'high' : 'low';
    const gate = model === '$_FF_' ? {} : ({ clock: netOn('E'), trigger } as const);
    network.latches.push({ data: netOn('D'), state: netOn('Q'), initial: 'unknown', ...gate, line });
    return true;
  }
  const match = FLIP_FLOP.exec(model);
  if (!match) return false;
  const [, synchronous, resetNeedsEnable, edge, resetPolarity, resetValue, enablePolarity] = match;
  const state = netOn('Q');
  const enable = enablePolarity ? { net: netOn('E'), activeHigh: enablePolarity === 'P' } : undefined;
  let reset = resetPolarity ? { net: netOn('R'), activeHigh: resetPolarity === 'P' } : undefined;
  if (reset && enable && resetNeedsEnable) {
    // Our resets override the enable.
    const output = `${state}#reset`;
    const cubes = [`${Number(reset.activeHigh)}${Number(enable.activeHigh)}`];
    const logic = { kind: 'cover', cubes, value: true, inLatch: true } as const;
    network.gates.push({ output, fanins: [reset.net, enable.net], logic, line });
    reset = { net: output, activeHigh: true };
  }
  network.latches.push({
    data: netOn('D'),
    state,
    initial: 'unknown',
    clock: netOn('C'),
    enable,
    line,
    trigger: edge === 'P' ? 'rising' : 'falling',
    reset: reset && { ...reset, value: resetValue === '1', asynchronous: !synchronous },
  });
  return true;
}
