import type { Origins } from '../../engine/network/origins.ts';
import { analyze, arrivalsAfter, underOneClock } from '../../engine/timing/analysis.ts';
import { familyDelays } from '../../engine/timing/delays.ts';
import { type TimedDesign, timingGraph } from '../../engine/timing/graph.ts';
import { groupBy } from '../../engine/support/arrays.ts';
import type { LineSlack } from '../api.ts';

const PICOSECONDS = 1000;

/**
 * The worst slack of each line that a timed path runs through. A path through a LUT counts only for the lines between
 * the pin that it comes in at and the LUT's output. `targets` has the MHz of the clocks that have one.
 */
export function lineSlacks(
  design: TimedDesign,
  origins: Origins,
  targets: ReadonlyMap<string, number>,
  slowness: number,
): LineSlack[] {
  const delays = familyDelays(design.fabric);
  if (!delays) return [];
  const { ports, netlist } = design;
  let graph = timingGraph(design, delays);
  let { periods } = analyze(graph);
  const isClocked = periods.size > 0;
  if (!isClocked) ({ periods } = analyze((graph = underOneClock(graph, ''))));

  const { originOf, inputOrigins = [], pinOrigins = [] } = origins;
  const firstPins = [0];
  for (const { fanins } of netlist.cells) firstPins.push(firstPins[firstPins.length - 1] + fanins.length);
  const originOfArc = (from: number, to: number): number | undefined => {
    const cell = to - netlist.inputCount;
    return cell < 0
      ? inputOrigins[to]
      : (pinOrigins[firstPins[cell] + netlist.cells[cell].fanins.indexOf(from)] ?? originOf[cell]);
  };
  const blocks = new Map(
    [...ports.latches, ...(ports.hardCells ?? [])].map(({ name }, at) => [name, originOf[netlist.cells.length + at]]),
  );
  const originOfEnd = (name: string): number | undefined =>
    blocks.get(name) ?? blocks.get(name.replace(/ \(\w+\)$|\.\w+(\[\d+\])?$/, ''));

  const worst = new Map<number, LineSlack>();
  const scale = slowness / PICOSECONDS;
  const clocked = graph.launches.filter(({ edge }) => edge);
  for (const launches of groupBy(clocked, ({ edge }) => `${edge?.falling} ${edge?.clock}`).values()) {
    const { clock = '', falling } = launches[0].edge ?? {};
    const target = isClocked ? targets.get(clock) : undefined;
    const allowed = target ? 1000 / target : scale * (periods.get(clock) ?? 0);
    const arrivals = arrivalsAfter(graph, launches);
    // A path to the clock's other edge has half a period.
    for (const share of [1, 0.5]) {
      const note = (origin: number | undefined, delay: number): void => {
        const slack = allowed - (scale * delay) / share;
        for (const place of delay === -Infinity ? [] : (origins.origins[origin ?? -1]?.places ?? []))
          if (slack < (worst.get(place)?.slack ?? Infinity))
            worst.set(place, { place, slack, ...(isClocked && { clock }) });
      };
      /** The longest way from each signal to an endpoint. */
      const tails = new Float64Array(arrivals.length).fill(-Infinity);
      for (const { name, from, delay, edge } of graph.endpoints) {
        if (edge?.clock !== clock || (edge.falling === falling) !== (share === 1)) continue;
        tails[from] = Math.max(tails[from], delay);
        note(originOfEnd(name), arrivals[from] + delay);
      }
      for (const signal of graph.order.toReversed()) {
        for (const { from, delay } of tails[signal] === -Infinity ? [] : graph.arcs[signal]) {
          tails[from] = Math.max(tails[from], delay + tails[signal]);
          note(originOfArc(from, signal), arrivals[from] + delay + tails[signal]);
        }
      }
      for (const { signal, delay } of launches)
        if (signal >= ports.inputs.length) note(inputOrigins[signal], delay + tails[signal]);
    }
  }
  return [...worst.values()];
}
