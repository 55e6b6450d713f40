<script lang="ts">
  import { call } from '../../api/client.ts';
  import type { RunSummary } from '../../api/types.ts';
  import { counted } from '../../logic/text.ts';
  import Notice from '../../ui/Notice.svelte';

  /** What the reader said about the source that a run was made from. A proof cannot tell whether that was meant. */
  const { run }: { run: RunSummary } = $props();
  const id = $derived(run.id);
  const count = $derived(run.figures?.sourceWarnings ?? 0);
</script>

{#if count > 0}
  <Notice tone="warn" title="The source was read with {counted(count, 'warning')}">
    {#await call('getRun', { id }) then { warnings }}
      <ul aria-label="Warnings">
        {#each warnings.slice(0, count) as warning, index (index)}<li>{warning}</li>{/each}
      </ul>
    {:catch}
      They could not be loaded.
    {/await}
  </Notice>
{/if}

<style>
  ul {
    max-height: 96px;
    overflow: auto;
  }
</style>
