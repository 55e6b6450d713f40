<script lang="ts">
  import { isFinished } from '../../logic/runs.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Loaded from '../../ui/Loaded.svelte';
  import NoNetlist from '../run/NoNetlist.svelte';
  import BoxInspector from './BoxInspector.svelte';
  import { explorerOf } from './explorers.ts';
  import Inspector from './Inspector.svelte';
  import NetlistCanvas from './NetlistCanvas.svelte';
  import NetlistToolbar from './NetlistToolbar.svelte';
  import SourcePane from './SourcePane.svelte';
  import Summary from './Summary.svelte';
  import Values from './Values.svelte';

  const { run } = $derived(selection);
  const id = $derived(run?.id ?? 0);
  const { hidden } = $derived(selection.saved);
</script>

{#if run && isFinished(run)}
  <Loaded what="the netlist" load={() => explorerOf(id)}>
    {#snippet children(explorer)}
      {@const fold = explorer.hierarchy.foldOf(explorer.selected ?? 0)}
      <NetlistToolbar {explorer} {run} />
      <div class="workspace">
        <div class="column grow">
          <NetlistCanvas {explorer} label="Netlist drawing" />
          {#if explorer.graph.view.places.length && !hidden.source}<SourcePane {explorer} {run} />{/if}
        </div>
        {#if !hidden.inspector}
          <aside class="side-panel" aria-label="Inspector">
            {#if explorer.moment}<Values {explorer} moment={explorer.moment} />{/if}
            {#if explorer.node !== undefined}
              <Inspector {explorer} {run} node={explorer.node} />
            {:else if fold}
              <BoxInspector {explorer} {fold} />
            {:else if !explorer.values}
              <Summary {explorer} {run} />
            {/if}
          </aside>
        {/if}
      </div>
    {/snippet}
  </Loaded>
{:else}
  <NoNetlist />
{/if}
