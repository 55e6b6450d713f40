<script lang="ts">
  import Timer from '@lucide/svelte/icons/timer';
  import { call } from '../../api/client.ts';
  import type { ClockTiming, Id } from '../../api/types.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Empty from '../../ui/Empty.svelte';
  import Loaded from '../../ui/Loaded.svelte';
  import Segmented from '../../ui/Segmented.svelte';
  import { shownBuild, timingSource } from '../build/builds.ts';
  import BuildSelect from '../build/BuildSelect.svelte';
  import { explorerOf } from '../netlist/explorers.ts';
  import RunPage from '../run/RunPage.svelte';
  import ClockPaths from './ClockPaths.svelte';

  const SOURCES = [{ name: 'estimated' }, { name: 'routed' }] as const;

  const built = $derived(shownBuild(selection.run?.id).value?.id);
  const buildId = $derived(timingSource.value === 'routed' ? built : undefined);
  const timingOf = async (id: Id): Promise<ClockTiming[] | null> =>
    buildId === undefined ? call('getTiming', { id }) : (await call('getChip', { buildId })).timing;
</script>

<RunPage>
  {#snippet tools()}
    {#if buildId !== undefined}<BuildSelect />{/if}
    {#if built !== undefined}<Segmented label="Delays" choices={SOURCES} bind:value={timingSource.value} />{/if}
  {/snippet}
  {#snippet children(run, id)}
    <Loaded what="the timing" load={() => Promise.all([timingOf(id), explorerOf(id)])}>
      {#snippet children([clocks, { graph }])}
        {#if clocks?.length}
          <ClockPaths {run} {clocks} {graph} isRouted={buildId !== undefined} />
        {:else if clocks}
          <Empty icon={Timer} title="No paths" text="This netlist has no path to time." />
        {:else}
          <Empty
            icon={Timer}
            title="This fabric has no delays"
            text="Map to ice40, ecp5, xilinx7 or gowin for timing. Netlist shows the path through the most levels."
          />
        {/if}
      {/snippet}
    </Loaded>
  {/snippet}
</RunPage>
