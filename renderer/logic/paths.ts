import type { TimingPath } from '../api/types.ts';
import type { NetlistGraph, Node } from './netlist-graph.ts';

/** The port or the block at which a path ends. */
export function pathEnd(graph: NetlistGraph, { end, hops }: TimingPath): Node | undefined {
  const ends = graph.fanouts(hops[hops.length - 1].signal).filter((node) => node >= graph.firstOutput);
  const nameOf = (node: Node): string =>
    (graph.block(node)?.kind === 'hard' && graph.instanceName(node)) || graph.name(node).replace('~', '');
  const isOwner = (node: Node): boolean => ['.', ' ('].some((joint) => end.startsWith(nameOf(node) + joint));
  return (
    ends.find((node) => nameOf(node) === end && graph.block(node)) ??
    ends.find((node) => nameOf(node) === end) ??
    ends.find(isOwner) ??
    ends[0]
  );
}

/** Another tool's flip-flop goes by its register's name in the source, and not by that of its cell. */
export function endName(graph: NetlistGraph, path: TimingPath): string {
  const node = pathEnd(graph, path) ?? 0;
  const block = graph.block(node);
  return block?.kind === 'hard' && block.resource === 'flipFlops'
    ? path.end.replace(/^.*\.(\w+)$/, (_, pin) => `${block.name} (${pin})`)
    : path.end;
}

/** A path's nodes, from its end back to its start. */
export function pathNodes(graph: NetlistGraph, path: TimingPath): Node[] {
  const end = pathEnd(graph, path);
  // A path that goes through a block comes in at its pins, and leaves on its signal.
  const nodes = path.hops.flatMap(({ signal }, at) =>
    at > 0 && graph.shownAs(signal) !== signal ? [graph.shownAs(signal), signal] : [signal],
  );
  return [...(end === undefined ? [] : [end]), ...nodes.reverse()];
}

/** Counts values in bins of one round width, of which one starts at 0, so that no bin mixes signs. */
export function binned(values: readonly number[], most: number): { from: number; to: number; count: number }[] {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const least = (high - low || 1) / most;
  const decade = 10 ** Math.floor(Math.log10(least));
  const width = decade * ([1, 2, 5].find((step) => step * decade >= least) ?? 10);
  const first = Math.floor(low / width);
  const bins = Array.from({ length: Math.floor(high / width) - first + 1 }, (_, bin) => ({
    from: (first + bin) * width,
    to: (first + bin + 1) * width,
    count: 0,
  }));
  for (const value of values) bins[Math.floor(value / width) - first].count++;
  return bins;
}
