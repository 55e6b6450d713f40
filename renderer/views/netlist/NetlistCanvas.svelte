<script lang="ts">
  import Boxes from '@lucide/svelte/icons/boxes';
  import Cable from '@lucide/svelte/icons/cable';
  import Tags from '@lucide/svelte/icons/tags';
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
  const FREE: LegendEntry = { label: 'Free', colour: 'var(--free)' };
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
  const { graph, scope, folded, drawing } = $derived(explorer);

  function select(node: Node | undefined): void {
    explorer.select(node);
    onselect?.(explorer.node);
  }
</script>

<div class="pane">
  <div class="scope row small">
    <p class="clip grow" title="Double-click a box to open it, or a dashed node to add what feeds it.">
      <strong>{scope?.title ?? (folded.size ? 'Modules' : 'Whole netlist')}</strong>
      <span class="muted">
        {#if scope}
          · {count(Math.min(scope.drawn, scope.nodes.length))} of {count(scope.nodes.length)} nodes. Double-click a dashed
          node to expand it.
        {:else if folded.size}
          · Double-click a box to open it.
        {/if}
      </span>
    </p>
    {#if explorer.canDrawMore}<Button small onclick={() => explorer.drawMore()}>Show more</Button>{/if}
    {#if explorer.canDrawAll && (scope || folded.size)}<Button small onclick={() => explorer.drawAll()}>
        Show all
      </Button>{/if}
    {#if explorer.hasModules}<Button
        small
        icon={Boxes}
        label="Draw the modules"
        onclick={() => explorer.showModules()}
      />{/if}
    <Button
      small
      icon={Cable}
      label="Draw each bus as one wire"
      aria-pressed={explorer.buses}
      onclick={() => (explorer.buses = !explorer.buses)}
    />
    <Button
      small
      icon={Tags}
      label="Label the pins"
      aria-pressed={explorer.pinLabels}
      onclick={() => (explorer.pinLabels = !explorer.pinLabels)}
    />
  </div>
  <GraphCanvas
    {label}
    {drawing}
    fileName={graph.view.name || 'netlist'}
    selected={explorer.symbolOf(explorer.selected)}
    reveal={explorer.revealed}
    nodeMark={(node) => (hasMatch?.(node) === false ? ['low'] : explorer.nodeMark(node))}
    edgeMark={explorer.edgeMark}
    onselect={select}
    onactivate={explorer.activate}
  >
    {#snippet legend()}{#if explorer.values}<Legend
          entries={graph.hasFreePorts ? [...VALUES, FREE] : VALUES}
        />{:else if hasMatch}<Legend entries={MATCHES} />{:else}<KindLegend {drawing} dashed="Select" />{/if}{/snippet}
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
    gap: 4px;
    height: 36px;
    padding: 0 8px 0 16px;
    border-bottom: 1px solid var(--line);
    background: var(--chrome);
  }
</style>
