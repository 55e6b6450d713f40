<script lang="ts">
  import { call } from '../../api/client.ts';
  import type { Id } from '../../api/types.ts';
  import Analysis from '../analysis/Analysis.svelte';

  /** Says for which inputs an output is free. */
  const props: { circuitId: Id; revision?: number; output: string } = $props();
  const circuitId = $derived(props.circuitId);
  const revision = $derived(props.revision);
  const output = $derived(props.output);
</script>

<Analysis what="the don't cares" load={() => call('getDontCares', { circuitId, revision, output })}>
  {#snippet children({ products, complete })}
    <p class="small">
      <span class="mono">{output}</span> is free where{products.length > 1 ? ' any of these holds' : ''}:
    </p>
    <ul class="code mono" aria-label="Don't cares of {output}">
      {#each products as product, index (index)}<li>{product.join(' & ') || 'always'}</li>{:else}<li>never</li>{/each}
      {#if !complete}<li class="muted">and more</li>{/if}
    </ul>
  {/snippet}
</Analysis>

<style>
  li {
    padding-left: 2ch;
    text-indent: -2ch;
  }
</style>
