<script lang="ts">
  import type { SortKey } from '../../logic/sorting.ts';
  import { signed } from '../../logic/text.ts';

  /** A change between unlike things is `neutral`: it is shown, but not coloured as better or worse. */
  const {
    value,
    from,
    neutral = false,
    higherIsBetter = false,
    format,
  }: {
    value: SortKey;
    from: SortKey;
    neutral?: boolean;
    higherIsBetter?: boolean;
    format?: (value: number) => string;
  } = $props();
</script>

{#if typeof value === 'number' && typeof from === 'number' && value !== from}
  <span class="small" style:color="var(--{neutral ? 'muted' : value < from !== higherIsBetter ? 'good' : 'bad'})">
    {signed(value - from, format)}{from ? ` (${Math.round((Math.abs(value - from) / from) * 100) || '<1'}%)` : ''}
  </span>
{/if}
