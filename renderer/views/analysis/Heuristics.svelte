<script lang="ts">
  import type { HeuristicsView } from '../../api/types.ts';
  import BoundedBars from '../../charts/BoundedBars.svelte';
  import { counted } from '../../logic/text.ts';
  import Segmented from '../../ui/Segmented.svelte';

  const SCOPES = [
    { name: 'one', title: 'This output' },
    { name: 'all', title: 'All outputs' },
  ] as const;

  let { view, output, heuristic = $bindable() }: { view: HeuristicsView; output: number; heuristic: string } = $props();
  let scope = $state<(typeof SCOPES)[number]['name']>('one');
  const rows = $derived(view.outputs.filter((row) => scope === 'all' || row.output === output));

  function total(size: (row: (typeof rows)[number]) => number): number {
    return rows.reduce((sum, row) => sum + size(row), 0);
  }
</script>

<section>
  <h3 class="caption">BDD nodes by heuristic</h3>
  <Segmented label="Outputs counted" choices={SCOPES} bind:value={scope} />
  {#if rows.length}
    <BoundedBars
      label="BDD nodes by heuristic"
      reference={{ name: 'as listed', value: total(({ original }) => original) }}
      bars={view.heuristics.map((name, index) => ({ name, value: total(({ sizes }) => sizes[index]) }))}
      bound={total(({ lowerBound }) => lowerBound)}
      bind:chosen={heuristic}
    />
  {/if}
  {#if scope === 'all' ? view.skipped.length : !rows.length}
    <p class="muted small">
      Left out as too large: {scope === 'all' ? counted(view.skipped.length, 'output') : 'this output'}.
    </p>
  {/if}
</section>
