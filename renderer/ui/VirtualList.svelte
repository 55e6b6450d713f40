<script lang="ts">
  import type { Snippet } from 'svelte';

  /** Rows drawn beyond each end, so that scrolling and the Tab key find them ready. */
  const SPARE_ROWS = 12;

  interface Props {
    label: string;
    count: number;
    rowHeight: number;
    /** A row to scroll to, unless it is in view. */
    reveal?: number;
    row: Snippet<[number]>;
  }

  const { label, count, rowHeight, reveal, row }: Props = $props();
  let scrolled = $state(0);
  let height = $state(0);
  const first = $derived(Math.max(0, Math.floor(scrolled / rowHeight) - SPARE_ROWS));
  const end = $derived(Math.min(count, Math.ceil((scrolled + height) / rowHeight) + SPARE_ROWS));
  const shown = $derived(Array.from({ length: Math.max(0, end - first) }, (_, offset) => first + offset));

  function scrollToRevealed(list: HTMLElement): void {
    if (reveal === undefined) return;
    const offset = reveal * rowHeight - list.scrollTop;
    if (offset < 0 || offset + rowHeight > list.clientHeight) list.scrollTop += offset - list.clientHeight / 3;
  }
</script>

<div
  class="scroller"
  bind:clientHeight={height}
  onscroll={(event) => (scrolled = event.currentTarget.scrollTop)}
  {@attach scrollToRevealed}
>
  <ul aria-label={label} style:height="{count * rowHeight}px" style:padding-top="{first * rowHeight}px">
    {#each shown as index (index)}
      <li style:height="{rowHeight}px" aria-posinset={index + 1} aria-setsize={count}>{@render row(index)}</li>
    {/each}
  </ul>
</div>

<style>
  .scroller {
    flex: auto;
    min-height: 0;
    overflow: auto;
    overflow-anchor: none;
  }
  li {
    display: flex;
  }
</style>
