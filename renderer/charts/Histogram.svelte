<script lang="ts">
  import { count } from '../logic/text.ts';

  const MOST_BARS = 48;

  /** `counts[0]` is for 1. Beyond so many bars, neighbours share one. */
  const { label, counts }: { label: string; counts: number[] } = $props();
  const span = $derived(Math.ceil(counts.length / MOST_BARS));
  const bars = $derived(
    Array.from({ length: Math.ceil(counts.length / span) }, (_, bar) => {
      const part = counts.slice(bar * span, (bar + 1) * span);
      const total = part.reduce((sum, value) => sum + value);
      const range = `${bar * span + 1}${part.length > 1 ? ` to ${bar * span + part.length}` : ''}`;
      return { mean: total / part.length, title: `${range}: ${count(total)}` };
    }),
  );
  const tallest = $derived(Math.max(1, ...bars.map(({ mean }) => mean)));
</script>

<figure aria-label={label}>
  <div class="bars">
    {#each bars as { mean, title } (title)}<span {title} style:height="{(mean / tallest) * 100}%"></span>{/each}
  </div>
  <figcaption class="muted small"><span>1</span><span>{count(counts.length)}</span></figcaption>
</figure>

<style>
  .bars {
    display: flex;
    align-items: flex-end;
    gap: 2px;
    height: 52px;
    border-bottom: 1px solid var(--line-strong);
  }
  .bars span {
    flex: 1;
    min-height: 1px;
    border-radius: 2px 2px 0 0;
    background: var(--series-0);
    opacity: 0.75;
  }
  .bars span:hover {
    opacity: 1;
  }
  figcaption {
    display: flex;
    justify-content: space-between;
  }
</style>
