<script lang="ts">
  import { sortedBy } from '../../logic/sorting.ts';
  import { count } from '../../logic/text.ts';
  import Badge from '../../ui/Badge.svelte';

  const { counts }: { counts: Record<string, number> } = $props();
</script>

<ul class="row wrap" aria-label="Cell counts">
  {#each sortedBy(Object.entries(counts), ([name]) => name, false) as [name, cells] (name)}
    <li><Badge>{name} × {count(cells)}</Badge></li>
  {/each}
</ul>

<style>
  ul {
    gap: 4px;
  }
</style>
