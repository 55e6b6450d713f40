import type { Ports } from '../network/ports.ts';
import { InputError } from '../support/errors.ts';
import { quoted } from '../support/text.ts';

export function droppedDontCares(format: string): string {
  return `${format} cannot hold don't cares: each was written as its listed value (PLA and BLIF keep them)`;
}

/** For formats whose latches all take the rising edge of one clock that has no name. */
export function refuseOtherClocks({ latches, controls }: Ports, format: string): void {
  const inner = new Set([...controls, ...latches.map(({ name }) => name)]);
  const odd = latches.find(
    ({ clock, trigger = 'rising' }) => clock !== latches[0].clock || trigger !== 'rising' || inner.has(clock ?? ''),
  );
  if (!odd) return;
  const limit = `${format} has one clock and its rising edge for all latches, so it cannot hold ${quoted(odd.name)}`;
  throw new InputError(`${limit}; write BLIF, Verilog or Yosys JSON`);
}

/** For formats that have nothing but logic and latches. */
export function refuseHardCells({ hardCells = [] }: Ports, format: string): void {
  if (hardCells.length === 0) return;
  const [{ name, type }] = hardCells;
  throw new InputError(
    `${format} cannot hold the cell ${quoted(name)} of type ${quoted(type)}; write Verilog or Yosys JSON`,
  );
}
