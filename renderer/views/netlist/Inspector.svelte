<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { RunSummary } from '../../api/types.ts';
  import { SHAPES } from '../../graph/shapes.ts';
  import { groupBuses, localName } from '../../logic/buses.ts';
  import { initValue } from '../../logic/formula.ts';
  import type { Node } from '../../logic/netlist-graph.ts';
  import { count } from '../../logic/text.ts';
  import Badge from '../../ui/Badge.svelte';
  import Button from '../../ui/Button.svelte';
  import DontCares from '../circuit/DontCares.svelte';
  import BlockPins from './BlockPins.svelte';
  import CellOrigin from './CellOrigin.svelte';
  import type { Explorer } from './explorer.svelte.ts';
  import Formula from './Formula.svelte';
  import FunctionTable from './FunctionTable.svelte';
  import NodeLink from './NodeLink.svelte';
  import Value from './Value.svelte';

  const MOST_FANOUTS = 48;
  const TRUE = 1;

  const { explorer, run, node }: { explorer: Explorer; run: RunSummary; node: Node } = $props();
  const { graph, values } = $derived(explorer);
  const type = $derived(graph.cellType(node));
  const block = $derived(graph.block(node));
  const fanins = $derived(graph.fanins(node));
  const readers = $derived(graph.readers(node));
  const pins = $derived(fanins.map((_, pin) => type?.pins[pin] ?? `I${pin}`));
  /** The fan-ins' names in a formula: without their instances, unless two would then be alike. */
  const operands = $derived.by(() => {
    const names = fanins.map((fanin) => graph.name(fanin).replace(/^~.*/, '($&)'));
    const short = fanins.map((fanin) => localName(graph.name(fanin)).replace(/^~.*/, '($&)'));
    return new Set(short).size === short.length ? short : names;
  });
  /** The other bits that the same symbol stands for. */
  const siblings = $derived(explorer.drawing.members.get(explorer.symbolOf(node) ?? -1) ?? []);
  const isBus = $derived(siblings.length > 1 && (explorer.symbolOf(node) ?? 0) < graph.size);
  /** Its position among the logic's outputs, if it is a port or a flip-flop. */
  const output = $derived(node >= graph.firstOutput && block?.kind !== 'hard' ? node - graph.firstOutput : undefined);
</script>

<section>
  <div class="row">
    <h2 class="mono grow">{graph.name(node)}</h2>
    {#if values && graph.kind(node) !== 'hard'}<Value
        bits={[values[node]]}
        free={block ? [] : [explorer.free[output ?? -1]]}
      />{/if}
    <Button small variant="quiet" icon={X} label="Clear the selection" onclick={() => explorer.select(undefined)} />
  </div>
  <div class="row">
    <Badge tone="accent">{type?.name ?? block?.type ?? SHAPES[graph.kind(node)].title}</Badge>
    <span class="muted small clip">Level {count(graph.level(node))}</span>
    <span class="muted mono clip grow number" title="Its instance's name in exported Verilog">
      {graph.instanceName(node)}
    </span>
  </div>
  {#if isBus}
    <div class="row">
      <select class="grow" aria-label="Bit of the bus" bind:value={() => node, (bit) => explorer.select(bit)}>
        {#each siblings as bit (bit)}<option value={bit}>{graph.name(bit)}</option>{/each}
      </select>
      {#each values ? groupBuses( siblings.map( (bit) => graph.name(bit) ), graph.view.ascending ).slice(0, 1) : [] as { label, bits } (label)}
        <span class="mono muted clip">{localName(label)}</span><Value
          bits={bits.map((bit) => values?.[siblings[bit]] ?? 0)}
        />
      {/each}
    </div>
  {/if}
</section>
<CellOrigin {explorer} {node} />
{#if block}
  <BlockPins {explorer} {block} />
{:else if fanins.length}
  <section>
    <h3 class="caption">{type ? 'Pins' : 'Driven by'}</h3>
    <ul aria-label="Pins">
      {#each fanins as fanin, pin (pin)}
        <li class="pin row">
          {#if type}<span class="name mono muted">{pins[pin]}</span>{/if}
          <NodeLink {explorer} node={fanin} /><span class="grow"></span>
          {#if values}<Value bits={[values[fanin]]} />{/if}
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
      <p class="code mono">{initValue(table, fanins.length, type.pins.length, type.places)}</p>
    {/if}
    <h3 class="caption">Formula</h3>
    <Formula output={localName(graph.name(node))} {table} names={operands} />
    {#if fanins.length}
      <h3 class="caption">Truth table</h3>
      <FunctionTable {table} names={pins} current={values && graph.row(node, values)} />
    {/if}
  </section>
{/if}
{#if output !== undefined && run.circuitId !== undefined && (graph.view.cares?.outputs[output] ?? TRUE) !== TRUE}
  <section>
    <h3 class="caption">Don't cares</h3>
    <DontCares circuitId={run.circuitId} revision={run.revision} output={graph.view.outputs[output]} />
  </section>
{/if}
{#if readers.length}
  <section>
    <h3 class="caption">Drives {count(readers.length)}</h3>
    <div class="fanouts row wrap">
      {#each readers.slice(0, MOST_FANOUTS) as reader (reader)}<NodeLink {explorer} node={reader} />{/each}
      {#if readers.length > MOST_FANOUTS}<span class="muted small">
          and {count(readers.length - MOST_FANOUTS)} more
        </span>{/if}
    </div>
  </section>
{/if}

<style>
  h2 {
    font-size: 14px;
    overflow-wrap: anywhere;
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
