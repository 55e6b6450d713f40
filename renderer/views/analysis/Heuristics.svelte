<script lang="ts">
  import { call } from '../../api/client.ts';
  import type { Id } from '../../api/types.ts';
  import BoundedBars from '../../charts/BoundedBars.svelte';
  import { counted } from '../../logic/text.ts';
  import { kept } from '../../state/kept.ts';
  import Segmented from '../../ui/Segmented.svelte';
  import Analysis from './Analysis.svelte';

  const SCOPES = [
    { name: 'one', title: 'This output' },
    { name: 'all', title: 'All outputs' },
  ] as const;

  let { circuitId, output, heuristic = $bindable() }: { circuitId: Id; output: number; heuristic: string } = $props();
  const scope = kept<(typeof SCOPES)[number]['name']>(
    () => 'outputs counted',
    () => 'one',
  );
  const wanted = $derived(scope.value === 'one' ? output : undefined);

  function sum(sizes: number[]): number {
    return sizes.reduce((total, size) => total + size, 0);
  }
</script>

<section>
  <h3 class="caption">BDD nodes by heuristic</h3>
  <Segmented label="Outputs counted" choices={SCOPES} bind:value={scope.value} />
  <Analysis what="the heuristics" load={() => call('getHeuristics', { circuitId, output: wanted })}>
    {#snippet children({ heuristics, outputs, skipped })}
      {#if outputs.length}
        <BoundedBars
          label="BDD nodes by heuristic"
          reference={{ name: 'as listed', value: sum(outputs.map(({ original }) => original)) }}
          bars={heuristics.map((name, index) => ({ name, value: sum(outputs.map(({ sizes }) => sizes[index])) }))}
          bound={sum(outputs.map(({ lowerBound }) => lowerBound))}
          bind:chosen={heuristic}
        />
      {/if}
      {#if skipped.length}
        <p class="muted small">
          Left out as too large: {scope.value === 'all' ? counted(skipped.length, 'output') : 'this output'}.
        </p>
      {/if}
    {/snippet}
  </Analysis>
</section>
