<script lang="ts">
  import type { Block, BlockPin } from '../../api/types.ts';
  import { busLabel, busName, valueText } from '../../logic/buses.ts';
  import { pinSignals } from '../../logic/netlist-graph.ts';
  import { counted, shortened } from '../../logic/text.ts';
  import Facts from '../../ui/Facts.svelte';
  import type { Explorer } from './explorer.svelte.ts';
  import NodeLink from './NodeLink.svelte';
  import Value from './Value.svelte';

  const LONGEST_PARAMETER = 20;

  const { explorer, block }: { explorer: Explorer; block: Block } = $props();
  const { graph, values } = $derived(explorer);

  function nets(pin: BlockPin): string {
    const names = pinSignals(pin).map((signal) => graph.name(signal));
    if (names.length === 0) return shortened(pin.bits.toReversed().join(''), LONGEST_PARAMETER);
    return new Set(names.map(busName)).size === 1
      ? busLabel(names, graph.view.ascending)
      : counted(names.length, 'net');
  }

  /** Yosys spells a number as its bits. */
  function parameter(value: string): string {
    const isNumber = /^[01]{2,}$/.test(value);
    return shortened(
      isNumber ? `${value.length}'h${valueText([...value].reverse().map(Number))}` : value,
      LONGEST_PARAMETER,
    );
  }
</script>

{#snippet heading(pin: BlockPin)}
  <span class="name mono muted">{pin.name}</span>
  {#if pin.bits.length === 1 && typeof pin.bits[0] === 'number'}
    <NodeLink {explorer} node={pin.bits[0]} />
  {:else}
    <span class="mono clip tail">{nets(pin)}</span>
  {/if}
  <span class="role muted small">{pin.role ?? (pin.direction === 'output' ? 'out' : '')}</span>
  {#if values}<Value bits={pin.bits.map((bit) => (typeof bit === 'number' ? values[bit] : Number(bit === '1')))} />{/if}
{/snippet}

<section>
  <h3 class="caption">Pins</h3>
  <ul aria-label="Pins">
    {#each block.pins as pin, at (at)}
      <li>
        {#if pin.bits.length > 1 && pinSignals(pin).length}
          <details>
            <summary class="pin row">{@render heading(pin)}</summary>
            {#each pin.bits as bit, index (index)}
              <p class="pin row bit">
                <span class="name mono muted">[{index}]</span>
                {#if typeof bit === 'number'}<NodeLink {explorer} node={bit} />{:else}<span class="mono">
                    {bit}
                  </span>{/if}
              </p>
            {/each}
          </details>
        {:else}
          <p class="pin row">{@render heading(pin)}</p>
        {/if}
      </li>
    {/each}
  </ul>
</section>
{#if Object.keys(block.parameters).length}
  <section class="small">
    <h3 class="caption">Parameters</h3>
    <Facts facts={Object.entries(block.parameters).map(([name, value]) => [name, parameter(value)])} />
  </section>
{/if}

<style>
  .pin {
    height: 22px;
  }
  .name {
    flex: none;
    min-width: 34px;
  }
  .role {
    flex: 1 0 auto;
  }
  summary {
    cursor: pointer;
  }
  summary:hover {
    background: var(--hover);
  }
  .bit {
    padding-left: 14px;
  }
</style>
