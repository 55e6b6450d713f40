<script lang="ts">
  import Button from '../../ui/Button.svelte';
  import VirtualList from '../../ui/VirtualList.svelte';
  import Bit from './Bit.svelte';
  import type { Explorer } from './explorer.svelte.ts';

  const { explorer, values }: { explorer: Explorer; values: Uint8Array } = $props();
  const { graph } = $derived(explorer);

  function setAll(value: () => number): void {
    explorer.inputs = Uint8Array.from({ length: graph.firstCell }, value);
  }
</script>

<section>
  <div class="row">
    <h3 class="caption grow">Values</h3>
    <Button small onclick={() => setAll(() => 0)}>All 0</Button>
    <Button small onclick={() => setAll(() => 1)}>All 1</Button>
    <Button small onclick={() => setAll(() => Math.round(Math.random()))}>Random</Button>
  </div>
  <div class="pair" style:max-height={explorer.selected === undefined ? '62vh' : '168px'}>
    <VirtualList label="Input values" count={graph.firstCell} rowHeight={24}>
      {#snippet row(input)}
        <button
          class="row grow"
          role="switch"
          aria-checked={values[input] === 1}
          aria-label={graph.name(input)}
          onclick={() => explorer.toggleInput(input)}
        >
          <Bit value={values[input]} /><span class="link mono clip">{graph.name(input)}</span>
        </button>
      {/snippet}
    </VirtualList>
    <VirtualList label="Output values" count={graph.view.outputs.length} rowHeight={24}>
      {#snippet row(output)}
        {@const node = graph.firstOutput + output}
        <span class="row grow"><Bit value={values[node]} /><span class="mono clip">{graph.name(node)}</span></span>
      {/snippet}
    </VirtualList>
  </div>
  <p class="muted small">Click an input here, or double-click it in the drawing.</p>
</section>

<style>
  .pair {
    grid-template-rows: minmax(0, 1fr);
  }
</style>
