<script lang="ts">
  import GraphCanvas from '../../graph/GraphCanvas.svelte';
  import KindLegend from '../../graph/KindLegend.svelte';
  import type { Node } from '../../logic/netlist-graph.ts';
  import { count } from '../../logic/text.ts';
  import Button from '../../ui/Button.svelte';
  import type { LegendEntry } from '../../ui/legend-entry.ts';
  import Legend from '../../ui/Legend.svelte';
  import type { Explorer } from './explorer.svelte.ts';

  const VALUES: LegendEntry[] = [
    { label: 'Carries 1', colour: 'var(--good)' },
    { label: 'Carries 0', colour: 'var(--wire)', mark: 'ring' },
  ];
  const MATCHES: LegendEntry[] = [
    { label: 'Has a match', colour: 'var(--accent)' },
    { label: 'Only on this side', colour: 'var(--wire)', mark: 'ring' },
  ];

  interface Props {
    explorer: Explorer;
    label: string;
    /** Beside another netlist: whether that has a node of the same function. */
    hasMatch?: (node: Node) => boolean;
    onselect?: (node: Node | undefined) => void;
  }

  const { explorer, label, hasMatch, onselect }: Props = $props();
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
    nodeMark={(node) => (hasMatch?.(node) === false ? ['low'] : explorer.nodeMark(node))}
    edgeMark={explorer.edgeMark}
    onselect={select}
    onactivate={explorer.activate}
  >
    {#snippet legend()}{#if explorer.values}<Legend entries={VALUES} />{:else if hasMatch}<Legend
          entries={MATCHES}
        />{:else}<KindLegend {drawing} dashed="Select" />{/if}{/snippet}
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
