<script lang="ts">
  import ArrowLeftFromLine from '@lucide/svelte/icons/arrow-left-from-line';
  import ArrowRightFromLine from '@lucide/svelte/icons/arrow-right-from-line';
  import Binary from '@lucide/svelte/icons/binary';
  import Focus from '@lucide/svelte/icons/focus';
  import PanelBottom from '@lucide/svelte/icons/panel-bottom';
  import PanelRight from '@lucide/svelte/icons/panel-right';
  import Route from '@lucide/svelte/icons/route';
  import type { RunSummary } from '../../api/types.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import PaneToggle from '../../ui/PaneToggle.svelte';
  import RevisionBadge from '../run/RevisionBadge.svelte';
  import RunBadge from '../run/RunBadge.svelte';
  import type { Explorer } from './explorer.svelte.ts';
  import NodeSearch from './NodeSearch.svelte';

  const TRACES = [
    {
      kind: 'critical',
      title: 'Deepest path',
      icon: Route,
      hint: 'A path through the most levels. Timing has the slowest ones.',
    },
    { kind: 'fanins', title: 'Fan-in', icon: ArrowLeftFromLine, hint: 'All that feeds the selected node' },
    { kind: 'fanouts', title: 'Fan-out', icon: ArrowRightFromLine, hint: 'All that the selected node feeds' },
  ] as const;

  const { explorer, run }: { explorer: Explorer; run: RunSummary } = $props();
  const { trace, node } = $derived(explorer);
</script>

<div class="toolbar">
  <NodeSearch graph={explorer.graph} onpick={(node) => explorer.goTo(node)} />
  {#each TRACES as usual (usual.kind)}
    {@const isGiven = usual.kind === 'critical' && trace === 'critical' && explorer.pathTitle !== undefined}
    {@const { kind, title, icon, hint } = isGiven
      ? { ...usual, title: 'Marked path', hint: explorer.pathTitle }
      : usual}
    <Button
      {icon}
      title="{title}: {hint}"
      aria-pressed={trace === kind}
      disabled={kind !== 'critical' && kind !== trace && node === undefined}
      aria-label={title}
      onclick={() => explorer.toggleTrace(kind)}
    >
      <span class="wide">{title}</span>
    </Button>
  {/each}
  <Button
    icon={Binary}
    title="Set the inputs and see their values flow through"
    aria-pressed={!!explorer.moment}
    onclick={() => explorer.toggleValues()}
  >
    Values
  </Button>
  {#if explorer.canIsolate}
    <Button variant="quiet" icon={Focus} title="Draw only what is traced" onclick={() => explorer.isolate()}>
      Isolate
    </Button>
  {/if}
  <span class="grow clip muted number">{run.name}</span>
  <RevisionBadge {run} />
  <RunBadge {run} />
  <div class="panes">
    {#if explorer.graph.view.places.length}<PaneToggle
        pane="source"
        icon={PanelBottom}
        bind:hidden={selection.saved.hidden.source}
      />{/if}
    <PaneToggle pane="inspector" icon={PanelRight} bind:hidden={selection.saved.hidden.inspector} />
  </div>
</div>

<style>
  .panes {
    display: flex;
    margin-right: -8px;
  }
  @media (max-width: 1200px) {
    .wide {
      display: none;
    }
  }
</style>
