<script lang="ts">
  import type { LegendEntry } from './legend-entry.ts';

  const { entries }: { entries: LegendEntry[] } = $props();
</script>

<ul class="row wrap muted small" aria-label="Legend">
  {#each entries as { label, colour, mark = 'box' } (label)}
    <li class="row"><span class={mark} style:color={colour}></span>{label}</li>
  {/each}
</ul>

<style>
  ul {
    gap: 2px 14px;
  }
  li {
    gap: 5px;
  }
  span {
    width: 9px;
    height: 9px;
    border-radius: 2px;
    background: currentColor;
  }
  .dot,
  .ring {
    border-radius: 50%;
  }
  .ring {
    border: 1.5px solid;
    background: none;
  }
  .line,
  .dashed {
    width: 16px;
    height: 0;
    border-top: 2px solid;
    border-radius: 0;
    background: none;
  }
  .dashed {
    border-top-style: dashed;
  }
</style>
