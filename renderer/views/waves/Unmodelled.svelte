<script lang="ts">
  import type { ModelInput } from '../../api/types.ts';
  import Notice from '../../ui/Notice.svelte';

  const MOST_NAMED = 4;

  const { inputs }: { inputs: ModelInput[] } = $props();
  const cells = $derived([...new Set(inputs.flatMap(({ cell }) => (cell ? `${cell.name} (${cell.type})` : [])))]);
  const more = $derived(cells.length > MOST_NAMED ? ` and ${cells.length - MOST_NAMED} more` : '');
</script>

{#if cells.length}
  <Notice tone="warn">
    Caremap cannot simulate <span class="mono">{cells.slice(0, MOST_NAMED).join(', ')}</span>{more}.
    {cells.length > 1 ? 'Their' : 'Its'} outputs are among the inputs, for you to drive.
  </Notice>
{/if}
