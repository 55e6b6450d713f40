<script lang="ts">
  import { type Bus, groupBuses, hexOf, parseHex } from '../../logic/buses.ts';
  import Button from '../../ui/Button.svelte';
  import VirtualList from '../../ui/VirtualList.svelte';
  import type { Explorer } from './explorer.svelte.ts';
  import Value from './Value.svelte';

  const MOST_UNFILTERED = 24;

  const { explorer, values }: { explorer: Explorer; values: Uint8Array } = $props();
  const { view } = $derived(explorer.graph);
  let filter = $state('');
  const buses = $derived([view.inputs, view.outputs].map(groupBuses));
  const [inputs, outputs] = $derived(
    buses.map((side) => side.filter(({ label }) => label.toLowerCase().includes(filter.toLowerCase()))),
  );

  function setAll(value: () => number): void {
    explorer.inputs = Uint8Array.from(view.inputs, value);
  }

  function typed({ bits }: Bus, field: HTMLInputElement): void {
    const parsed = parseHex(field.value, bits.length);
    field.setCustomValidity(parsed ? '' : `Type a hexadecimal number of ${bits.length} bits.`);
    if (parsed) explorer.setInputs(bits, parsed);
    else field.reportValidity();
  }
</script>

<section>
  <div class="row">
    <h3 class="caption grow">Values</h3>
    <Button small onclick={() => setAll(() => 0)}>All 0</Button>
    <Button small onclick={() => setAll(() => 1)}>All 1</Button>
    <Button small onclick={() => setAll(() => Math.round(Math.random()))}>Random</Button>
  </div>
  {#if buses.flat().length > MOST_UNFILTERED}
    <input type="search" aria-label="Filter values" placeholder="Filter" bind:value={filter} />
  {/if}
  <div class="column" style:max-height={explorer.selected === undefined ? '30vh' : '120px'}>
    <VirtualList label="Input values" count={inputs.length} rowHeight={24}>
      {#snippet row(index)}
        {@const { label, bits } = inputs[index]}
        {#if bits.length > 1}
          <label class="row grow">
            <span class="mono clip tail grow" title={label}>{label}</span>
            <input
              class="hex mono"
              spellcheck="false"
              style:width="{Math.min(16, Math.ceil(bits.length / 4)) + 2}ch"
              value={hexOf(bits.map((input) => values[input]))}
              onchange={({ currentTarget }) => typed(inputs[index], currentTarget)}
            />
          </label>
        {:else}
          <button
            class="row grow"
            role="switch"
            aria-checked={values[bits[0]] === 1}
            aria-label={label}
            onclick={() => explorer.setInputs(bits, [values[bits[0]] ^ 1])}
          >
            <span class="link mono clip tail grow" title={label}>{label}</span><Value bits={[values[bits[0]]]} />
          </button>
        {/if}
      {/snippet}
    </VirtualList>
  </div>
  <h3 class="caption">Outputs</h3>
  <div class="column" style:max-height={explorer.selected === undefined ? '30vh' : '120px'}>
    <VirtualList label="Output values" count={outputs.length} rowHeight={24}>
      {#snippet row(index)}
        {@const { label, bits } = outputs[index]}
        <span class="row grow">
          <span class="mono clip tail grow" title={label}>{label}</span>
          <Value
            bits={bits.map((output) => values[view.outputSignals[output]])}
            free={bits.map((output) => explorer.free[output])}
          />
        </span>
      {/snippet}
    </VirtualList>
  </div>
  <p class="muted small">Buses are in hexadecimal.{view.cares ? ' An amber output is free for these inputs.' : ''}</p>
</section>

<style>
  .hex {
    height: 20px;
    padding: 0 4px;
    text-align: right;
  }
</style>
