<script lang="ts">
  import type { SortKey } from '../../logic/sorting.ts';
  import { signed } from '../../logic/text.ts';

  const { value, from }: { value: SortKey; from: SortKey } = $props();
</script>

{#if typeof value === 'number' && typeof from === 'number' && value !== from}
  <span class="small" style:color="var(--{value < from ? 'good' : 'bad'})">
    {signed(value - from)}{from ? ` (${Math.round((Math.abs(value - from) / from) * 100)}%)` : ''}
  </span>
{/if}
