import type { Fabric } from '../../../fabric/fabric.ts';
import type { Signal } from '../../../network/netlist.ts';
import { groupBy } from '../../../support/arrays.ts';
import type { Instance } from '../../../targets/rules.ts';
import { clockPinsOf, targetNamed } from '../../../targets/targets.ts';
import { ATTRIBUTES } from '../attributes.ts';

/** A pin that takes a clock, and how to move it to another signal. */
interface ClockPin {
  signal: Signal;
  moveTo(signal: Signal): void;
}

/**
 * Moves the clock pins of flip-flops and hard cells behind global buffers, and gives those buffers. Where the chip has
 * too few, the clocks with the most pins get them. `bufferedSignal` makes a buffer's output, or declines for a constant.
 */
export function clockBuffers(
  registers: readonly { clock: Signal }[],
  cells: readonly Instance[],
  fabric: Fabric,
  bufferedSignal: (clock: Signal) => Signal | undefined,
): Instance[] {
  const type = fabric.buffers?.clock;
  if (type === undefined) return [];
  const { types, globalTypes, count = Infinity } = targetNamed(fabric.name)?.clockBuffers ?? {};
  const pins: ClockPin[] = registers.map((register) => ({
    signal: register.clock,
    moveTo: (to) => (register.clock = to),
  }));
  for (const cell of cells) {
    const names = clockPinsOf(cell, fabric.name);
    for (const { name, bits } of cell.pins)
      if (names.includes(name) && typeof bits[0] === 'number')
        pins.push({ signal: bits[0], moveTo: (to) => (bits[0] = to) });
  }
  const placed = cells.filter((cell) => cell.type === type || types?.test(cell.type));
  const buffered = new Set(
    placed.flatMap(({ pins }) => pins.flatMap((pin) => (pin.direction === 'output' ? pin.bits : []))),
  );
  const left = count - placed.filter((cell) => globalTypes?.test(cell.type)).length;

  const added: Instance[] = [];
  for (const [clock, own] of [...groupBy(pins, ({ signal }) => signal)].sort(([, a], [, b]) => b.length - a.length)) {
    const output = buffered.has(clock) || added.length >= left ? undefined : bufferedSignal(clock);
    if (output === undefined) continue;
    for (const pin of own) pin.moveTo(output);
    added.push({
      name: `clock_${type}`,
      type,
      parameters: {},
      attributes: { [ATTRIBUTES.buffer]: 'added' },
      pins: [
        { name: 'I', direction: 'input', bits: [clock] },
        { name: 'O', direction: 'output', bits: [output] },
      ],
    });
  }
  return added;
}
