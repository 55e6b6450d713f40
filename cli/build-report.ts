import { counted } from '../engine/support/text.ts';
import { clockTimings } from '../engine/timing/report.ts';
import type { Try } from '../workbench/api.ts';
import type { Built } from '../workbench/build-bitstream.ts';
import { print } from './output.ts';
import { described, type DescribedClock, printPaths } from './timing-report.ts';

export function tryLine({ how, moves = {}, logicCells = 0, megahertz, problem }: Try, position: number): string {
  const changes = Object.entries(moves).map(([kind, count]) => `${count} ${kind}`);
  const what = how === 'placed' ? 'placed by nextpnr' : ['cells moved', ...changes].join(', ');
  const figures = [
    ...(megahertz === undefined ? [] : [`${megahertz.toFixed(1)} MHz`]),
    counted(logicCells, 'logic cell'),
  ];
  return `  try ${String(position + 1).padEnd(3)} ${problem === undefined ? figures.join(', ') : `failed, since ${problem}`} (${what})`;
}

/** The worst routed paths of each clock. */
export function routedPaths({ design, figures, routes }: Built, count: number): DescribedClock[] {
  if (!routes) return [];
  return clockTimings(routes.graph, count).flatMap((timing) => {
    const placed = figures.clocks.find(({ name }) => name === timing.clock);
    return placed ? described(timing, design, placed.target, routes.spots) : [];
  });
}

export function printPlacement({ figures, tries, kept }: Built, device: string): void {
  const { logicCells, blockRams, clocks } = figures;
  const which = tries.length > 1 ? `, try ${kept + 1} of ${tries.length}` : '';
  print(
    `placed on ${device}${which}: ${logicCells.used} of ${counted(logicCells.available, 'logic cell')}, ${blockRams.used} of ${counted(blockRams.available, 'block RAM')}`,
  );
  for (const { name, megahertz, target } of clocks)
    print(`  clock   ${name}: ${megahertz.toFixed(1)} MHz${target === undefined ? '' : `, for ${target.toFixed(1)}`}`);
}

export function printRoutedPaths(clock: DescribedClock, { figures }: Built): void {
  print(`\nthe routed critical ${clock.paths.length > 1 ? 'paths' : 'path'} of ${clock.clock}:`);
  const reported = figures.clocks.find(({ name }) => name === clock.clock)?.megahertz ?? Infinity;
  // The placer's own figure can differ a little by the clock's skew.
  if (reported < 0.9 * clock.megahertz)
    print('(a slower one runs through a block that nextpnr does not time; `caremap timing` estimates it)');
  printPaths(clock);
}
