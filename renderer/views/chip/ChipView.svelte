<script lang="ts">
  import Grid3x3 from '@lucide/svelte/icons/grid-3x3';
  import { call } from '../../api/client.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Empty from '../../ui/Empty.svelte';
  import Loaded from '../../ui/Loaded.svelte';
  import BuildSelect from '../build/BuildSelect.svelte';
  import { buildsOf, shownBuild } from '../build/builds.ts';
  import { explorerOf } from '../netlist/explorers.ts';
  import RunPage from '../run/RunPage.svelte';
  import PlacedChip from './PlacedChip.svelte';

  const buildId = $derived(shownBuild(selection.run?.id).value?.id);
</script>

<RunPage>
  {#snippet tools()}<BuildSelect />{/snippet}
  {#snippet children(run, id)}
    {#if buildId !== undefined}
      <Loaded what="the chip" load={() => Promise.all([call('getChip', { buildId }), explorerOf(id)])}>
        {#snippet children([chip, explorer])}<PlacedChip {run} {chip} {explorer} />{/snippet}
      </Loaded>
    {:else}
      {@const closed = buildsOf(id).find(({ hasChip }) => hasChip)}
      <Empty
        icon={Grid3x3}
        title={closed ? 'Timing closure changed this netlist' : 'Not placed yet'}
        text={closed
          ? 'The netlist that is on the chip has a run of its own.'
          : 'After a build, this shows where each cell lies and how the critical paths run.'}
      >
        {#if closed}
          <Button onclick={() => selection.chooseRun(closed.runId)}>Show that run</Button>
        {:else}
          <Button onclick={() => selection.show('build')}>Build…</Button>
        {/if}
      </Empty>
    {/if}
  {/snippet}
</RunPage>
