import { PackedDesign } from '../engine/closure/packed-design.ts';
import { type PinGraph, pinGraph } from '../engine/closure/pin-graph.ts';
import { type RoutedDesign, routedDesign } from '../engine/closure/routed-design.ts';
import { readSdf, type SdfDelays } from '../engine/closure/sdf.ts';
import type { BuildTarget, PlacerInput } from '../engine/flow/placer-input.ts';
import type { MappedDesign } from '../engine/formats/format.ts';
import { deviceNamed } from '../engine/targets/devices.ts';
import type { Floor } from '../engine/targets/floor.ts';
import { TARGETS } from '../engine/targets/targets.ts';
import { analyze } from '../engine/timing/analysis.ts';
import type { Placer, PlacerOutput } from './place-and-route.ts';
import { clockOn, type PlacedFigures, placedFigures } from './placer-report.ts';

/** A netlist that is proved, with its names and lines, and as the placer reads it. */
export interface Placeable {
  design: MappedDesign;
  input: PlacerInput;
}

/** What the placer's files say of each cell and connection. */
export interface Routes extends RoutedDesign {
  packed: PackedDesign;
  pins: PinGraph;
}

/** A netlist that has been placed and routed. */
export interface Placement extends Placeable {
  seed: number;
  output: PlacerOutput;
  figures: PlacedFigures;
  routes?: Routes;
}

export const clockNames =
  ({ clocks }: PlacerInput) =>
  (net: string): string =>
    clockOn(net, clocks).name;

/**
 * nextpnr forgets where in its chain a cell lies when it reads a packed design, and then times both halves of an
 * ECP5's slice as the slower one. This gives those cells the delays that they had when they were packed.
 */
function withChainDelays(routed: SdfDelays, whenPacked: SdfDelays, { cells }: PackedDesign, floor: Floor): SdfDelays {
  const mended = new Map(routed.cells);
  for (const { name } of cells.filter((cell) => floor.needs(cell, () => false)?.isInChain)) {
    const [own, right] = [routed.cells.get(name), whenPacked.cells.get(name)?.paths];
    const paths = own?.paths.map((path) => right?.find(({ from, to }) => from === path.from && to === path.to) ?? path);
    if (own && paths) mended.set(name, { ...own, paths });
  }
  return { ...routed, cells: mended };
}

/** Reads what the placer has written. `whenPacked` has the delays of a design that was packed in a run of its own. */
export function placementOf(
  placeable: Placeable,
  seed: number,
  output: PlacerOutput,
  placer: Placer,
  target: BuildTarget,
  whenPacked?: SdfDelays,
): Placement {
  const { design, input } = placeable;
  const { toolchain, floor } = TARGETS[deviceNamed(target.device).family];
  const excess = new Map<string, number>();
  let routes: Routes | undefined;
  if (output.packed && output.sdf) {
    const [packed, delays] = [new PackedDesign(output.packed), readSdf(output.sdf)];
    let pins = pinGraph(packed, delays, clockNames(input));
    if (floor) {
      const [reported, linked] = [analyze(pins).periods, packed.linkChains(delays, floor)];
      pins = pinGraph(
        packed,
        whenPacked ? withChainDelays(linked, whenPacked, packed, floor) : linked,
        clockNames(input),
      );
      for (const [clock, period] of analyze(pins).periods) excess.set(clock, (reported.get(clock) ?? period) - period);
    }
    routes = { ...routedDesign(design, packed, pins, floor), packed, pins };
  }
  const figures = placedFigures(
    placer.reportOf(output),
    placer.program,
    toolchain,
    input.clocks,
    target.clocks?.[''],
    excess,
  );
  return { design, input, seed, output: { folder: output.folder }, figures, routes };
}
