<script lang="ts">
  import { binned } from '../logic/paths.ts';
  import { count, counted, nanoseconds } from '../logic/text.ts';

  const MOST_BARS = 30;

  /** In nanoseconds, and at least one. */
  const { slacks }: { slacks: number[] } = $props();
  const bins = $derived(binned(slacks, MOST_BARS));
  const tallest = $derived(Math.max(...bins.map((bin) => bin.count)));
</script>

<figure aria-label="Endpoints by slack">
  <div class="bars">
    {#each bins as bin (bin.from)}
      <span
        title="{nanoseconds(bin.from)} to {nanoseconds(bin.to)}: {counted(bin.count, 'endpoint')}"
        style:height={bin.count ? `max(2px, ${(100 * bin.count) / tallest}%)` : 0}
        style:background="var(--{bin.from < 0 ? 'bad' : 'series-0'})"
      ></span>
    {/each}
  </div>
  <figcaption class="muted small">
    <span>{nanoseconds(bins[0].from)}</span>
    <span>Slack of {counted(slacks.length, 'endpoint')}; the tallest bar is {count(tallest)}</span>
    <span>{nanoseconds(bins[bins.length - 1].to)}</span>
  </figcaption>
</figure>

<style>
  figure {
    flex: 1;
    min-width: 340px;
  }
  .bars {
    display: flex;
    align-items: flex-end;
    gap: 2px;
    height: 52px;
    border-bottom: 1px solid var(--line-strong);
  }
  .bars span {
    flex: 1;
  }
  figcaption {
    display: flex;
    justify-content: space-between;
  }
</style>
