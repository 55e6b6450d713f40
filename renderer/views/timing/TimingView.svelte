<script lang="ts">
  import Timer from '@lucide/svelte/icons/timer';
  import { call } from '../../api/client.ts';
  import Empty from '../../ui/Empty.svelte';
  import Loaded from '../../ui/Loaded.svelte';
  import { explorerOf } from '../netlist/explorers.ts';
  import RunPage from '../run/RunPage.svelte';
  import ClockPaths from './ClockPaths.svelte';
</script>

<RunPage>
  {#snippet children(run, id)}
    <Loaded what="the timing" load={() => Promise.all([call('getTiming', { id }), explorerOf(id)])}>
      {#snippet children([clocks, { graph }])}
        {#if clocks?.length}
          <ClockPaths {run} {clocks} {graph} />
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
