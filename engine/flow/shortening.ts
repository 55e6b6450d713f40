import { KEPT_GROWTH, type MappedLogic, noteMoved, searchedArea } from '../design/designs.ts';
import { editable, relowered } from '../design/retiming/relower.ts';
import { Shortener } from '../design/shortening/shortener.ts';
import { withSteadyPaths } from '../design/steady-paths.ts';
import type { NamedNetlist } from '../formats/format.ts';
import { tidyLuts } from '../network/lut-builder.ts';
import { isInIoBlock, type Latch } from '../network/ports.ts';
import { latchesReadBy, NO_RELATION } from '../network/state-relation.ts';
import { Budget } from '../support/budget.ts';
import { sensitiveLatches } from '../verify/sensitive-pins.ts';
import type { DesignFlow } from './design-flow.ts';
import type { Settings } from './pass.ts';
import { stepText } from './script.ts';

/** A design after some moves. */
interface Point {
  moves: number;
  design: () => NamedNetlist;
}

function shortenerFor(flow: DesignFlow, from: MappedLogic, budget: Budget): Shortener | undefined {
  const design = editable(from);
  if (!design) return undefined;
  const { relation = NO_RELATION } = design.ports;
  // The proof takes the pins of a flip-flop that was moved from those that stand for it.
  const values = relation.moved.map(({ value }) => value);
  const names = new Set([...sensitiveLatches(flow.circuit), ...latchesReadBy(relation, values)]);
  const isPinned = (latch: Latch): boolean =>
    names.has(latch.name) || isInIoBlock(latch) || !['rising', 'falling'].includes(latch.trigger ?? 'rising');
  return new Shortener(design, from.area, flow.goal, isPinned, budget);
}

function offered(flow: DesignFlow, from: MappedLogic, { moves, design }: Point): MappedLogic | undefined {
  if (moves === 0) return undefined;
  const { lowered, logic } = relowered(design(), from.lowered);
  const script = [...from.script, stepText({ pass: 'shorten-paths', settings: { moves } })];
  noteMoved(lowered.ports, from);
  const origin = { method: from.method, script, grownFrom: from.grownFrom ?? from.area };
  return flow.after(from, flow.offer(lowered, tidyLuts(logic), origin));
}

/**
 * Makes moves for as long as one more level could pay for them, and offers the design that cost least on the way. It gives the
 * one that cost least by its soft period, which may pay only once other passes have mended the paths that are left.
 */
export function shortened(
  flow: DesignFlow,
  from: MappedLogic,
  budget: Budget,
  moves?: number,
): MappedLogic | undefined {
  const { goal } = flow;
  const shortener = shortenerFor(flow, from, budget);
  if (!shortener) return undefined;
  const { network, times } = shortener;
  const now = (): Point => ({ moves: shortener.moves, design: network.snapshot() });
  if (moves !== undefined) {
    while (shortener.moves < moves && shortener.step());
    return offered(flow, from, now());
  }
  const costAt = (period: number): number =>
    goal.cost(searchedArea(from) + KEPT_GROWTH * network.growth, Math.max(1, period));
  let [best, soft] = [times.period, times.softPeriod].map((period) => ({ ...now(), cost: costAt(period) }));
  while (times.period > (goal.bound ?? 0) && costAt(times.period - times.level) < best.cost && shortener.step()) {
    if (costAt(times.period) < best.cost) best = { ...now(), cost: costAt(times.period) };
    if (costAt(times.softPeriod) < soft.cost) soft = { ...now(), cost: costAt(times.softPeriod) };
  }
  const made = offered(flow, from, best);
  return soft.moves === best.moves ? made : offered(flow, from, soft);
}

/** Goes on from the design after so many moves, or else after those that pay. */
export function shortenPaths(flow: DesignFlow, { moves }: Settings): Promise<void> {
  const from = flow.best;
  return flow.replace(() => shortened(flow, from, new Budget(), moves as number | undefined));
}

/** Goes on from the best design with its hazards mended, if it has any. */
export function keepSteady(flow: DesignFlow): Promise<void> {
  const from = flow.best;
  const design = editable(from);
  const steady = design && withSteadyPaths(flow.circuit, design, flow.goal.fabric);
  return flow.replace(() => {
    if (!steady) return undefined;
    const { lowered, logic } = relowered(steady, from.lowered);
    noteMoved(lowered.ports, from);
    return flow.after(
      from,
      flow.offer(lowered, logic, { method: from.method, script: [...from.script, 'keep-steady'] }),
    );
  });
}
