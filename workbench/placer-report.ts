import { z } from 'zod';
import type { PlacedClock } from '../engine/flow/placer-input.ts';
import { InputError } from '../engine/support/errors.ts';
import type { Toolchain, Usage } from '../engine/targets/toolchain.ts';

export interface PlacedFigures {
  logicCells: Usage;
  blockRams: Usage;
  /** The slowest first. `target` is what is asked of it or follows from a PLL's parameters, if anything does. */
  clocks: { name: string; megahertz: number; target?: number }[];
  /** Every kind of place on the chip, by the placer's name for it. */
  utilization: Record<string, Usage>;
}

const nextpnrReport = z.object({
  fmax: z.record(z.string(), z.object({ achieved: z.number(), constraint: z.number() })).default({}),
  utilization: z.record(z.string(), z.object({ used: z.int(), available: z.int() })).default({}),
});

/** What nextpnr works to where it is given no frequency. */
const DEFAULT_MEGAHERTZ = 12;
const UNUSED: Usage = { used: 0, available: 0 };

/** nextpnr names a clock after the buffers that it has put on its net. */
export function clockOn(reported: string, clocks: readonly PlacedClock[]): PlacedClock {
  const net = reported.replace(/^\$glbnet\$/, '');
  const [best] = clocks
    .flatMap((clock) => clock.nets.concat(clock.aliases ?? []).map((name) => ({ clock, name })))
    .filter(({ name }) => net.startsWith(name) && /^(_?\$|$)/.test(net.slice(name.length)))
    .sort((a, b) => b.name.length - a.name.length);
  return best?.clock ?? { name: net.replace(/(?<=.)_?\$.*/, ''), nets: [] };
}

/**
 * Reads the file of nextpnr's `--report`. `usual` is the frequency that was asked without a clock's name.
 * `excess` has the picoseconds by which the placer has counted a clock's period too long, or below 0 too short.
 */
export function placedFigures(
  text: string,
  placer: string,
  toolchain: Toolchain,
  clocks: readonly PlacedClock[],
  usual: number | undefined,
  excess: ReadonlyMap<string, number> = new Map(),
): PlacedFigures {
  let report: z.infer<typeof nextpnrReport>;
  try {
    report = nextpnrReport.parse(JSON.parse(text));
  } catch {
    throw new InputError(`${placer} wrote a report that cannot be read`);
  }
  const { fmax, utilization } = report;
  // A hard cell whose clock pin is tied off is listed under the constant's net.
  const real = Object.entries(fmax).filter(([net]) => !/^(\$glbnet\$)?\$PACKER_(GND|VCC)/.test(net));
  const placed = real.map(([net, { achieved, constraint }]) => {
    const { name, target = constraint === DEFAULT_MEGAHERTZ ? usual : constraint, limit } = clockOn(net, clocks);
    const megahertz = excess.get(name) ? 1e6 / (1e6 / achieved - (excess.get(name) ?? 0)) : achieved;
    return { name, megahertz: Math.min(megahertz, limit ?? Infinity), ...(target !== undefined && { target }) };
  });
  const untimed = clocks.flatMap(({ name, target, limit }) =>
    limit === undefined || placed.some((clock) => clock.name === name) ? [] : [{ name, megahertz: limit, target }],
  );
  return {
    logicCells: utilization[toolchain.logicCells] ?? UNUSED,
    blockRams: toolchain.blockRams(utilization) ?? UNUSED,
    clocks: [...placed, ...untimed].sort((a, b) => a.megahertz - b.megahertz),
    utilization,
  };
}

/** What a line of the table that nextpnr prints before placing shows too few of. */
export function shortagesIn(line: string): string[] {
  const [, kind, used, available] = /^Info:\s+(\w+):\s+(\d+)\/\s*(\d+)\s+\d+%/.exec(line) ?? [];
  return Number(used) > Number(available) ? [`it needs ${used} ${kind}, and the chip has ${available}`] : [];
}
