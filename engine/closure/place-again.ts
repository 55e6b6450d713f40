import { Annealer, type Annealing } from './anneal.ts';
import { firstLayout, type Wish } from './first-layout.ts';
import { EMPTY } from './layout.ts';
import { PackedDesign, spotOf } from './packed-design.ts';
import { pinGraph } from './pin-graph.ts';
import { PlacedWires } from './placed-wires.ts';
import type { SdfDelays } from './sdf.ts';
import { type Periods, slacksOf } from './slacks.ts';
import type { WireModel } from './wire-model.ts';

/** What stays the same from one try to the next. */
export interface Chip {
  model: WireModel;
  asked: Periods;
  clockName(net: string): string;
}

/** An earlier placement: the spot of each signal of the netlist, and the site of each packed cell by its name. */
export interface Earlier {
  wishes: readonly (Wish | undefined)[];
  sites: ReadonlyMap<string, string | undefined>;
}

/** An enable or a reset is taken off its global net if its slack is less than this share of the period. */
const GLOBAL_SLACK = 0.25;

function laidOut(
  design: PackedDesign,
  delays: SdfDelays,
  { wishes, sites }: Earlier,
  chip: Chip,
): PlacedWires | undefined {
  const { floor } = chip.model;
  const wished = design.cells.map((cell) => {
    const needs = floor.needs(cell, () => false);
    const [ofSignal] = needs ? design.signalsOf(cell).flatMap((signal) => wishes[signal] ?? []) : [];
    // The cells that the packer adds to chains are numbered, so their names can pass from one chain to another.
    return ofSignal ?? (needs?.isInChain ? undefined : spotOf(sites.get(cell.name), floor));
  });
  const layout = firstLayout(design, floor, chip.model.grid, wished);
  return layout && new PlacedWires(design, pinGraph(design, delays, chip.clockName), layout, chip.model, chip.asked);
}

/** The way to a global buffer at the chip's edge and back takes longer than a wire. Says whether any was taken out. */
function bypassLateBuffers(design: PackedDesign, wires: PlacedWires): boolean {
  const { graph, asked, layout } = wires;
  const { ratio, period } = wires.time();
  const slacks = slacksOf(graph, (clock) => ratio * asked(clock));
  const late = design
    .controlBuffers(layout.floor)
    .filter(({ buffer }) =>
      graph.pins.some(({ cell }, pin) => design.cells[cell] === buffer && slacks[pin] < GLOBAL_SLACK * period),
    );
  for (const { buffer, input } of late) design.bypass(buffer, input);
  return late.length > 0;
}

/**
 * Places a packed design as it was placed before, and improves on that. Gives the design for the router, with the
 * worst ratio of a clock's predicted period to the one asked. Undefined where the cells do not fit.
 */
export async function placeAgain(
  packed: string,
  given: SdfDelays,
  earlier: Earlier,
  chip: Chip,
  annealing: Annealing,
): Promise<{ design: PackedDesign; text: string; ratio: number } | undefined> {
  const { floor } = chip.model;
  let design = new PackedDesign(packed);
  const delays = design.linkChains(given, floor);
  let wires = laidOut(design, delays, earlier, chip);
  if (wires && bypassLateBuffers(design, wires)) {
    wires = laidOut(design, delays, earlier, chip);
    // A chain's tile may have no wire to spare for the enable.
    if (!wires) (design = new PackedDesign(packed)).linkChains(given, floor);
    wires ??= laidOut(design, delays, earlier, chip);
  }
  if (!wires) return undefined;
  await new Annealer(wires).anneal(annealing);
  const { ratio } = wires.time();
  const { layout } = wires;
  wires.applyPins();
  const sites = design.cells.map(
    ({ name, site }, cell) =>
      site ?? (layout.layers[cell] === EMPTY ? earlier.sites.get(name) : layout.siteNameOf(cell)),
  );
  return { design, text: design.textWith(sites, floor), ratio };
}
