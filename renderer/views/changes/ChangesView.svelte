<script lang="ts">
  import FileCode from '@lucide/svelte/icons/file-code';
  import { call } from '../../api/client.ts';
  import type { SourcePlace } from '../../api/types.ts';
  import { kept } from '../../state/kept.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Empty from '../../ui/Empty.svelte';
  import Loaded from '../../ui/Loaded.svelte';
  import Segmented from '../../ui/Segmented.svelte';
  import { explorerOf } from '../netlist/explorers.ts';
  import RunPage from '../run/RunPage.svelte';
  import AnnotatedSource from './AnnotatedSource.svelte';
  import StateMachines from './StateMachines.svelte';

  const MODES = [
    { name: 'lines', title: 'Lines' },
    { name: 'machines', title: 'State machines' },
  ] as const;

  const mode = kept<'lines' | 'machines'>(
    () => 'mode of the changes',
    () => 'lines',
  );
  const circuitId = $derived(selection.run?.circuitId ?? 0);
  const revision = $derived(selection.run?.revision);
  /** The line that is chosen, which also chooses the machine on it. */
  const place = kept<Partial<SourcePlace>>(
    () => `line of ${circuitId}`,
    () => ({}),
  );
</script>

<RunPage>
  {#snippet tools()}<Segmented label="Part" choices={MODES} bind:value={mode.value} />{/snippet}
  {#snippet children(run, id)}
    {#if mode.value === 'lines'}
      <Loaded
        what="the changes"
        load={() =>
          Promise.all([
            explorerOf(id),
            call('getCircuit', { id: circuitId, revision }),
            call('getLineSlacks', { id }),
            call('getRun', { id }),
          ])}
      >
        {#snippet children([{ graph }, { sources }, slacks, { changes }])}
          {#if graph.view.places.length || changes?.length}
            <AnnotatedSource
              {run}
              view={graph.view}
              {sources}
              {slacks}
              {changes}
              bind:place={place.value}
              onmachine={() => (mode.value = 'machines')}
            />
          {:else}
            <Empty
              icon={FileCode}
              title="No lines to show"
              text="No cell of this netlist has a source line. Only a design in a hardware description language has those."
            />
          {/if}
        {/snippet}
      </Loaded>
    {:else}
      <Loaded what="the state machines" load={() => call('getStateGraphs', { id })}>
        {#snippet children(machines)}
          <StateMachines {run} {machines} bind:place={place.value} onsource={() => (mode.value = 'lines')} />
        {/snippet}
      </Loaded>
    {/if}
  {/snippet}
</RunPage>
