<script lang="ts">
  import { SHAPES } from '../../graph/shapes.ts';
  import { find } from '../../logic/find.ts';
  import type { NetlistGraph, Node } from '../../logic/netlist-graph.ts';
  import Suggest from '../../ui/Suggest.svelte';

  const MOST_MATCHES = 10;

  const { graph, onpick }: { graph: NetlistGraph; onpick: (node: Node) => void } = $props();
</script>

<Suggest
  label="Find a node"
  placeholder="Find a net or cell"
  none="Nothing has that name."
  suggest={(text) => find(graph, text, MOST_MATCHES)}
  onpick={({ node }) => node !== undefined && onpick(node)}
>
  {#snippet children({ name, remark, node })}
    <span class="name mono clip tail">{name}</span>
    <span class="muted small clip grow" title={remark}>{remark}</span>
    {#if node !== undefined}
      <span class="muted small">
        {graph.cellType(node)?.name ?? graph.block(node)?.type ?? SHAPES[graph.kind(node)].title}
      </span>
    {/if}
  {/snippet}
</Suggest>

<style>
  .name {
    max-width: 60%;
  }
</style>
