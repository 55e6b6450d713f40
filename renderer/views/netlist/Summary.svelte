<script lang="ts">
  import Histogram from '../../charts/Histogram.svelte';
  import { type FinishedRun, UNITS } from '../../logic/runs.ts';
  import { sortedBy } from '../../logic/sorting.ts';
  import { capitalised, count } from '../../logic/text.ts';
  import Figures from '../../ui/Figures.svelte';
  import VirtualList from '../../ui/VirtualList.svelte';
  import CellCounts from '../run/CellCounts.svelte';
  import type { Explorer } from './explorer.svelte.ts';

  const COUNTED = Object.keys(UNITS);

  const { explorer, run }: { explorer: Explorer; run: FinishedRun } = $props();
  const { graph } = $derived(explorer);
  const { cells, depth, unit, cellCounts } = $derived(run.figures);
  const levels = $derived(new Map(graph.endpoints.map((node) => [node, graph.level(node)])));
  const outputs = $derived(sortedBy(graph.endpoints, (node) => levels.get(node), true));
  const cellsByLevel = $derived.by(() => {
    const counts = new Array<number>(depth).fill(0);
    for (let node = graph.firstCell; node < graph.size; node++) {
      const isCounted = COUNTED.includes(graph.kind(node)) || graph.block(node)?.resource === 'cells';
      const level = isCounted ? graph.level(graph.signals(node)[0] ?? node) : 0;
      if (level > 0 && level <= depth) counts[level - 1]++;
    }
    return counts;
  });
</script>

<div class="summary">
  <section>
    <Figures
      figures={[
        { label: capitalised(UNITS[unit].many), value: count(cells) },
        { label: 'Depth', value: count(depth) },
      ]}
    />
    <CellCounts counts={cellCounts} />
    <p class="muted small">Select a cell to see its pins and its function.</p>
  </section>
  {#if depth > 1}
    <section>
      <h3 class="caption">Cells at each level</h3>
      <Histogram label="Cells at each level" counts={cellsByLevel} />
    </section>
  {/if}
  <h3 class="caption output row">
    <span class="grow">{graph.view.blocks.length ? 'Endpoints' : 'Outputs'}</span>Depth
  </h3>
  <VirtualList label="Outputs" count={outputs.length} rowHeight={26}>
    {#snippet row(index)}
      <button class="output row grow" onclick={() => explorer.goTo(outputs[index])}>
        <span class="mono clip tail grow">{graph.name(outputs[index])}</span>
        <span class="muted number">{count(graph.level(outputs[index]))}</span>
      </button>
    {/snippet}
  </VirtualList>
</div>

<style>
  .summary {
    display: flex;
    flex-direction: column;
    height: 100%;
    min-height: 420px;
  }
  .output {
    padding: 0 14px;
  }
  h3.output {
    margin: 12px 0 6px;
  }
  button:hover {
    background: var(--hover);
  }
</style>
