import type { Literal } from '../network/aig.ts';
import { LutBuilder } from '../network/lut-builder.ts';
import { delaysOf } from '../network/lut-network.ts';
import { type DelayModel, type Netlist, netlistSize, type Signal } from '../network/netlist.ts';
import type { LogicPatch, WindowPatch } from '../network/patch.ts';
import { range } from '../support/arrays.ts';
import type { Random } from '../support/random.ts';
import { cutOut, type Window, withSlackShared } from './windows.ts';

const WORK_PER_LUT = 1000;

/** A part of a netlist, which any netlist of the same function can replace that is within `depth` under its delays. */
interface Part extends Window {
  depth: number;
  delays: DelayModel;
}

/**
 * A netlist cut into parts of about equal size. Each is a run of a random topological order, so no path leaves a part
 * and comes back, and the parts can be changed independently.
 */
export class Partition {
  readonly parts: Part[];
  /** What cutting and merging take. */
  readonly work: number;
  private readonly netlist: Netlist;

  /** Under a finite `maxDepth`, each part gets its share of the slack. */
  constructor(netlist: Netlist, count: number, maxDepth: number, delays: DelayModel | undefined, random: Random) {
    const { depth } = netlistSize(netlist, delays);
    const network = withSlackShared(netlist, maxDepth < Infinity ? Math.max(depth, maxDepth) : depth, delays);
    const order = randomOrder(netlist, random);
    count = Math.min(count, order.length);
    // The borders move a little from one partition to the next.
    const shift = (random.fraction() - 0.5) / 4;
    const border = (part: number): number => Math.round((order.length * (part % count ? part + shift : part)) / count);
    this.netlist = netlist;
    this.work = WORK_PER_LUT * order.length;
    this.parts = range(count).map((part) => {
      const window = cutOut(network, order.slice(border(part), border(part + 1)));
      return { ...window, ...delaysOf(window.timing), ...(maxDepth === Infinity && { depth: Infinity }) };
    });
  }

  /** The netlist with each part replaced, unless its replacement is larger or too slow. */
  merge(replacements: readonly { netlist: Netlist; patches: Uint8Array }[]): LogicPatch {
    const { inputCount, outputs } = this.netlist;
    const builder = new LutBuilder(inputCount);
    const literals = new Map<Signal, Literal>(range(inputCount).map((input) => [input, builder.input(input)]));
    const literalOf = (signal: Signal): Literal => literals.get(signal) as Literal;
    const windows: WindowPatch[] = [];
    this.parts.forEach((part, index) => {
      const { netlist, patches } = replacements[index];
      const { cells, depth } = netlistSize(netlist, part.delays);
      const isTaken = cells <= netlistSize(part.netlist, part.delays).cells && depth <= part.depth;
      const built = builder.appendOn(isTaken ? netlist : part.netlist, part.inputs.map(literalOf));
      part.outputs.forEach((signal, output) => literals.set(signal, built[output]));
      // The last part comes first in the patch, so that the inputs of each are still the netlist's own signals.
      if (isTaken) windows.unshift({ inputs: part.inputs, cells: part.members, outputs: part.outputs, patches });
    });
    return { netlist: builder.finish(outputs.map(literalOf)), windows };
  }
}

/**
 * The cells in a depth-first order, which keeps cones together: from the outputs back, or from the inputs on. Ports
 * are taken in their own order from a random one on, since neighbouring ports tend to share logic.
 */
function randomOrder({ inputCount, cells, outputs }: Netlist, random: Random): Signal[] {
  const isBackward = random.chance(0.7);
  const next: Signal[][] = range(inputCount + cells.length).map(() => []);
  cells.forEach(({ fanins }, index) => {
    if (isBackward) next[inputCount + index] = [...fanins];
    else for (const fanin of fanins) next[fanin].push(inputCount + index);
  });
  const ports = isBackward ? [...outputs] : range(inputCount);
  if (random.chance(0.5)) ports.reverse();
  const first = random.below(ports.length);
  const pending = [...range(next.length), ...ports.slice(first), ...ports.slice(0, first)];
  const visited = new Uint8Array(next.length);
  const order: Signal[] = [];
  // A complemented entry stands for a signal whose successors are all done.
  for (let signal = pending.pop(); signal !== undefined; signal = pending.pop()) {
    if (signal < 0) order.push(~signal);
    else if (!visited[signal]) {
      visited[signal] = 1;
      if (signal >= inputCount) pending.push(~signal);
      for (const successor of random.shuffle(next[signal])) pending.push(successor);
    }
  }
  return isBackward ? order : order.reverse();
}
