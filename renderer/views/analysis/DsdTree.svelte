<script lang="ts">
  import type { DsdView } from '../../api/types.ts';
  import GraphCanvas from '../../graph/GraphCanvas.svelte';
  import KindLegend from '../../graph/KindLegend.svelte';
  import { blockLabel, dsdDrawing, edgeLabel } from '../../logic/diagram-drawings.ts';

  import { count } from '../../logic/text.ts';
  import { kept } from '../../state/kept.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Facts from '../../ui/Facts.svelte';
  import Formula from '../netlist/Formula.svelte';
  import FunctionTable from '../netlist/FunctionTable.svelte';

  const MOST_VARIABLES_SHOWN = 8;

  const { dsd, output }: { dsd: DsdView; output: number } = $props();
  const { name, root } = $derived(dsd.outputs[output]);
  const drawing = $derived(dsdDrawing(dsd, output));
  const chosen = kept<number | undefined>(
    () => `block ${selection.circuit?.id} ${selection.circuit?.revision} ${output}`,
    () => undefined,
  );
  const selected = $derived(chosen.value);
  const block = $derived(dsd.nodes[selected ?? root.to] ?? dsd.nodes[root.to]);
  const pins = $derived(block.children.map((_, pin) => `p${pin}`));
</script>

<GraphCanvas
  label="Decomposition tree"
  fileName="{name}-dsd"
  {drawing}
  {selected}
  edgeMark={(source) => (source === selected ? ['lit'] : [])}
  onselect={(id) => (chosen.value = id)}
>
  {#snippet legend()}<KindLegend {drawing} />{/snippet}
</GraphCanvas>
<aside class="side-panel" aria-label="Block">
  <section>
    <h2 class="clip">{blockLabel(block)}</h2>
    <Facts facts={[['Inputs below it', count(block.support)]]} />
    {#if block.kind === 'prime'}<p class="muted small">
        A prime block cannot be split into parts with disjoint inputs.
      </p>{/if}
  </section>
  {#if pins.length}
    <section>
      <h3 class="caption">Parts</h3>
      <ul>
        {#each block.children as child, pin (pin)}
          <li class="row mono">
            <span class="muted">{pins[pin]}</span>
            <button class="link clip" onclick={() => (chosen.value = child.to)}>
              {edgeLabel(dsd, child)}
            </button>
          </li>
        {/each}
      </ul>
    </section>
  {/if}
  {#if block.table && pins.length <= MOST_VARIABLES_SHOWN}
    {@const table = BigInt(`0x${block.table}`)}
    <section>
      <h3 class="caption">Kernel</h3>
      <Formula output="f" {table} names={pins} />
      <FunctionTable {table} names={pins} />
    </section>
  {/if}
</aside>

<style>
  li {
    height: 22px;
  }
</style>
