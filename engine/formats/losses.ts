import type { Latch } from '../network/ports.ts';
import type { Warn } from './format.ts';

export function droppedDontCares(format: string): string {
  return `${format} cannot hold don't cares: each was written as its listed value (PLA and BLIF keep them)`;
}

/** For formats whose latches all take the rising edge of one clock that has no name. */
export function warnOfClocks(latches: readonly Latch[], format: string, warn: Warn): void {
  if (latches.some(({ clock, trigger = 'rising' }) => clock !== latches[0].clock || trigger !== 'rising')) {
    warn(`${format} has one clock and one edge for all latches: the circuit's own clocks and edges were dropped`);
  }
}
