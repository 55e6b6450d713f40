import { areaOf } from '../targets/area.ts';
import { slownessOf } from '../targets/devices.ts';
import type { MappedDesign } from '../formats/format.ts';
import { ClockTree, type Frequencies } from '../timing/clocks.ts';
import { timingOf } from '../timing/report.ts';

/** What a vendor's placer is expected to report. */
export interface Estimate {
  /** Logic cells on iCE40, and the places for LUTs that are taken in the other families. */
  area: number;
  /** The slowest first. `target` is what is asked of it or follows from a PLL's parameters, if anything does. */
  clocks: { name: string; megahertz: number; target?: number }[];
  /** In logic without a clocked path: the longest delay from an input to an output, in nanoseconds. */
  delay?: number;
}

/** Undefined unless the fabric is a vendor's. */
export function estimateOf(
  design: MappedDesign,
  device?: string,
  speed?: number,
  asked?: Frequencies,
): Estimate | undefined {
  const timing = timingOf(design, 0, slownessOf(design.fabric.name, device, speed));
  if (!timing) return undefined;
  const targets = new ClockTree(design.ports, design.fabric.name).frequencies(asked);
  const clocks = timing.flatMap(({ clock, period }) =>
    clock === undefined
      ? []
      : [{ name: clock, megahertz: 1000 / period, ...(targets.has(clock) && { target: targets.get(clock) }) }],
  );
  return {
    area: areaOf(design.ports, design.netlist, design.fabric),
    clocks,
    ...(clocks.length === 0 && { delay: timing[0]?.period ?? 0 }),
  };
}
