<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type { CircuitSummary } from '../../api/types.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Empty from '../../ui/Empty.svelte';
  import Queue from '../run/Queue.svelte';
  import RunCard from '../run/RunCard.svelte';
  import RunRecord from '../run/RunRecord.svelte';
  import MapForm from './MapForm.svelte';

  const { circuit }: { circuit: CircuitSummary } = $props();
  const { run } = $derived(selection);
</script>

<div class="page form-and-results">
  <MapForm {circuit} />
  <div class="stack">
    {#if run}
      <RunCard {run} />
      <Queue />
      {#if run.figures}<RunRecord {run} />{/if}
    {:else}
      <Empty
        icon={Play}
        title="Not mapped yet"
        text="Choose a fabric and press Map. Caremap tries its methods, searches for a smaller netlist and proves the result. A sweep tries several fabrics and objectives at once."
      />
    {/if}
  </div>
</div>
