<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { SHAPES } from '../../graph/shapes.ts';
  import { initValue } from '../../logic/formula.ts';
  import type { Node } from '../../logic/netlist-graph.ts';
  import { count } from '../../logic/text.ts';
  import Badge from '../../ui/Badge.svelte';
  import Button from '../../ui/Button.svelte';
  import Bit from './Bit.svelte';
  import type { Explorer } from './explorer.svelte.ts';
  import Formula from './Formula.svelte';
  import FunctionTable from './FunctionTable.svelte';

  const MOST_FANOUTS = 48;

  const { explorer, node }: { explorer: Explorer; node: Node } = $props();
  const { graph, values } = $derived(explorer);
  const type = $derived(graph.cellType(node));
  const fanins = $derived(graph.fanins(node));
  const fanouts = $derived(graph.fanouts(node));
  const pins = $derived(fanins.map((_, pin) => type?.pins[pin] ?? `I${pin}`));
</script>

{#snippet link(other: Node)}
  <button class="link mono clip" onclick={() => explorer.step(other)}>{graph.name(other)}</button>
{/snippet}

<section>
  <div class="row">
    <h2 class="mono clip" title={graph.name(node)}>{graph.name(node)}</h2>
    <Badge tone="accent">{type?.name ?? SHAPES[graph.kind(node)].title}</Badge>
    <span class="muted small grow">Level {count(graph.level(node))}</span>
    {#if values}<Bit value={values[node]} />{/if}
    <Button
      small
      variant="quiet"
      icon={X}
      label="Clear the selection"
      onclick={() => (explorer.selected = undefined)}
    />
  </div>
</section>
{#if fanins.length}
  <section>
    <h3 class="caption">{type ? 'Pins' : 'Driven by'}</h3>
    <ul aria-label="Pins">
      {#each fanins as fanin, pin (pin)}
        <li class="pin row">
          {#if type}<span class="name mono muted">{pins[pin]}</span>{/if}
          {@render link(fanin)}<span class="grow"></span>
          {#if values}<Bit value={values[fanin]} />{/if}
        </li>
      {/each}
      {#each type?.pins.slice(fanins.length) ?? [] as pin (pin)}
        <li class="pin row muted"><span class="name mono">{pin}</span>tied to 0</li>
      {/each}
    </ul>
  </section>
{/if}
{#if type}
  {@const table = graph.table(node)}
  <section>
    {#if type.kind === 'lut'}
      <h3 class="caption">INIT</h3>
      <p class="code mono">{initValue(table, fanins.length, type.pins.length)}</p>
    {/if}
    <h3 class="caption">Formula</h3>
    <Formula output={type.outputPin} {table} names={pins} />
    {#if fanins.length}
      <h3 class="caption">Truth table</h3>
      <FunctionTable {table} names={pins} current={values && graph.row(node, values)} />
    {/if}
  </section>
{/if}
{#if fanouts.length}
  <section>
    <h3 class="caption">Drives {count(fanouts.length)}</h3>
    <div class="fanouts row wrap">
      {#each fanouts.slice(0, MOST_FANOUTS) as fanout, index (index)}{@render link(fanout)}{/each}
      {#if fanouts.length > MOST_FANOUTS}<span class="muted small">
          and {count(fanouts.length - MOST_FANOUTS)} more
        </span>{/if}
    </div>
  </section>
{/if}

<style>
  h2 {
    font-size: 14px;
  }
  .pin {
    height: 22px;
  }
  .name {
    flex: none;
    width: 34px;
  }
  .fanouts {
    gap: 2px 10px;
  }
</style>
