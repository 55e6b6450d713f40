<script lang="ts">
  import GraphCanvas from '../../graph/GraphCanvas.svelte';
  import KindLegend from '../../graph/KindLegend.svelte';
  import type { Node } from '../../logic/netlist-graph.ts';
  import { count } from '../../logic/text.ts';
  import Button from '../../ui/Button.svelte';
  import type { Explorer } from './explorer.svelte.ts';

  interface Props {
    explorer: Explorer;
    label: string;
    onselect?: (node: Node | undefined) => void;
  }

  const { explorer, label, onselect }: Props = $props();
  const { graph, scope, drawing } = $derived(explorer);

  function select(node: Node | undefined): void {
    explorer.selected = node;
    onselect?.(node);
  }
</script>

<div class="pane">
  {#if scope}
    <div class="scope row small">
      <p class="clip grow">
        <strong>{scope.title}</strong>
        <span class="muted">
          · {count(drawing.nodes.length)} of the netlist's {count(graph.size)} nodes. Double-click a dashed node to expand
          it.
        </span>
      </p>
      {#if explorer.canDrawMore}<Button small onclick={() => explorer.drawMore()}>Show more</Button>{/if}
      {#if explorer.canDrawAll}<Button small onclick={() => (explorer.scope = undefined)}>Show all</Button>{/if}
    </div>
  {/if}
  <GraphCanvas
    {label}
    {drawing}
    fileName={graph.view.name || 'netlist'}
    selected={explorer.selected}
    reveal={explorer.revealed}
    nodeMark={explorer.nodeMark}
    edgeMark={explorer.edgeMark}
    onselect={select}
    onactivate={explorer.activate}
  >
    {#snippet legend()}<KindLegend {drawing} dashed="Select" />{/snippet}
  </GraphCanvas>
</div>

<style>
  .pane {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }
  .scope {
    flex: none;
    height: 36px;
    padding: 0 8px 0 16px;
    border-bottom: 1px solid var(--line);
    background: var(--chrome);
  }
</style>
