<script lang="ts">
  import GitFork from '@lucide/svelte/icons/git-fork';
  import type { BddGraph } from '../../api/types.ts';
  import GraphCanvas from '../../graph/GraphCanvas.svelte';
  import { bddDrawing } from '../../logic/diagram-drawings.ts';
  import { counted } from '../../logic/text.ts';
  import { kept } from '../../state/kept.ts';
  import Badge from '../../ui/Badge.svelte';
  import Empty from '../../ui/Empty.svelte';
  import type { LegendEntry } from '../../ui/legend-entry.ts';
  import Legend from '../../ui/Legend.svelte';

  const EDGES: LegendEntry[] = [
    { label: 'Then', colour: 'var(--wire)', mark: 'line' },
    { label: 'Else', colour: 'var(--wire)', mark: 'dashed' },
  ];
  const COMPLEMENT: LegendEntry = { label: 'Not', colour: 'var(--wire)', mark: 'dot' };

  interface Props {
    title: string;
    /** The output's. */
    name: string;
    graph: BddGraph;
    order: string[];
    remark: string;
  }

  const { title, name, graph, order, remark }: Props = $props();
  const drawing = $derived(graph.drawing && bddDrawing(name, graph.drawing, order));
  const chosen = kept<number | undefined>(
    () => `node ${title} ${name} ${graph.size} ${remark}`,
    () => undefined,
  );
  const selected = $derived(chosen.value);
</script>

<section aria-label="{title} minimisation">
  <header class="row">
    <h2>{title}</h2>
    <Badge>{counted(graph.size, 'node')}</Badge>
    <span class="muted small clip" title={remark}>{remark}</span>
  </header>
  {#if drawing}
    <GraphCanvas
      label="BDD {title.toLowerCase()} minimisation"
      fileName="{name}-bdd-{title.toLowerCase()}"
      {drawing}
      {selected}
      edgeMark={(source, target) => (source === selected || target === selected ? ['lit'] : [])}
      onselect={(id) => (chosen.value = id)}
    >
      {#snippet legend()}<Legend
          entries={drawing.edges.some(({ complemented }) => complemented) ? [...EDGES, COMPLEMENT] : EDGES}
        />{/snippet}
    </GraphCanvas>
  {:else}
    <Empty icon={GitFork} title="Too large to draw" text="This diagram has {counted(graph.size, 'node')}." />
  {/if}
</section>

<style>
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    background: var(--surface);
  }
  section:not(:first-child) {
    border-left: 1px solid var(--line);
  }
  header {
    padding: 10px 16px 0;
  }
</style>
