<script lang="ts">
  import type { Node } from '../../logic/netlist-graph.ts';
  import type { Explorer } from './explorer.svelte.ts';

  const { explorer, node }: { explorer: Explorer; node: Node } = $props();
  const name = $derived(explorer.graph.name(node));
</script>

<button class="link mono clip tail" title={name} onclick={() => explorer.step(node)}>{name}</button>
