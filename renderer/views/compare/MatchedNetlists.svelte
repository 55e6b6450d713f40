<script lang="ts">
  import type { SignalMatches } from '../../api/types.ts';
  import type { Node } from '../../logic/netlist-graph.ts';
  import { count } from '../../logic/text.ts';
  import type { Explorer } from '../netlist/explorer.svelte.ts';
  import NetlistCanvas from '../netlist/NetlistCanvas.svelte';
  import NodeSearch from '../netlist/NodeSearch.svelte';

  const NO_MATCH = -1;

  /** The left one, then the right. */
  const { explorers, matches }: { explorers: Explorer[]; matches: SignalMatches } = $props();
  const tables = $derived([matches.leftToRight, matches.rightToLeft]);
  /** Another tool's carry cells, and the LUTs beside them, are blocks. */
  const cells = $derived.by(() => {
    const { graph } = explorers[0];
    const isCell = (node: Node): boolean =>
      graph.cellType(node)
        ? graph.kind(node) !== 'constant'
        : !!graph.block(node)?.isLogic && !!graph.block(node)?.resource;
    return [...new Array(graph.size).keys()].filter(isCell);
  });
  let finding = $state<string>();

  /** That of the node's first signal that has one. */
  function matchOf(side: number, node: Node): number {
    const found = explorers[side].graph.signals(node).map((signal) => tables[side][signal]);
    return found.find((match) => match >= 0) ?? NO_MATCH;
  }

  function hasMatch(side: number, node: Node): boolean {
    const { graph } = explorers[side];
    return node >= graph.size || graph.kind(node) === 'output' || matchOf(side, node) !== NO_MATCH;
  }

  function follow(side: number, node: Node | undefined): void {
    const [{ graph }, other] = [explorers[side], explorers[1 - side]];
    finding = undefined;
    other.select(undefined);
    if (node === undefined) return;
    const name = graph.name(node);
    const namesake = graph.kind(node) === 'output' ? other.graph.view.outputs.indexOf(name) : -1;
    const match = matchOf(side, node);
    const there = side === 0 ? 'on the right' : 'on the left';
    if (namesake >= 0) {
      other.goTo(other.graph.ofOutput(namesake));
      finding = `${name} is an output of both netlists, which may differ where it is a don't care.`;
    } else if (match !== NO_MATCH) {
      other.goTo(match >> 1);
      finding = `${name} ${match & 1 ? 'is the complement of' : 'has the same function as'} ${other.graph.name(match >> 1)} ${there}.`;
    } else finding = `No node ${there} has the function of ${name}.`;
  }

  function find(node: Node): void {
    explorers[0].goTo(node);
    follow(0, node);
  }
</script>

<div class="toolbar">
  <NodeSearch graph={explorers[0].graph} onpick={find} />
  <p class={['grow clip', { muted: !finding }]} role="status">
    {finding ?? 'Select a node to see the one with the same function in the other netlist.'}
  </p>
  <span class="muted small">
    {count(cells.filter((node) => hasMatch(0, node)).length)} of {count(cells.length)} cells on the left have a match{matches.exact
      ? ''
      : ', by random simulation'}
  </span>
</div>
<div class="workspace">
  <NetlistCanvas
    explorer={explorers[0]}
    label="Left netlist"
    hasMatch={(node) => hasMatch(0, node)}
    onselect={(node) => follow(0, node)}
  />
  <span class="divider"></span>
  <NetlistCanvas
    explorer={explorers[1]}
    label="Right netlist"
    hasMatch={(node) => hasMatch(1, node)}
    onselect={(node) => follow(1, node)}
  />
</div>

<style>
  .divider {
    border-left: 1px solid var(--line-strong);
  }
</style>
