<script lang="ts">
  import { call } from '../../api/client.ts';
  import { isFinished } from '../../logic/runs.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Loaded from '../../ui/Loaded.svelte';
  import NoNetlist from '../run/NoNetlist.svelte';
  import { Explorer } from './explorer.svelte.ts';
  import Inspector from './Inspector.svelte';
  import NetlistCanvas from './NetlistCanvas.svelte';
  import NetlistToolbar from './NetlistToolbar.svelte';
  import Summary from './Summary.svelte';
  import Values from './Values.svelte';

  const { run } = $derived(selection);
  const id = $derived(run?.id ?? 0);
</script>

{#if run && isFinished(run)}
  <Loaded what="the netlist" load={() => call('getNetlist', { id }).then((view) => new Explorer(view))}>
    {#snippet children(explorer)}
      <NetlistToolbar {explorer} {run} />
      <div class="workspace">
        <NetlistCanvas {explorer} label="Netlist drawing" />
        <aside class="side-panel" aria-label="Inspector">
          {#if explorer.values}<Values {explorer} values={explorer.values} />{/if}
          {#if explorer.selected !== undefined}
            <Inspector {explorer} node={explorer.selected} />
          {:else if !explorer.values}
            <Summary {explorer} {run} />
          {/if}
        </aside>
      </div>
    {/snippet}
  </Loaded>
{:else}
  <NoNetlist />
{/if}
