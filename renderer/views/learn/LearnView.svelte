<script lang="ts">
  import GraduationCap from '@lucide/svelte/icons/graduation-cap';
  import type { ExampleSetSummary } from '../../api/types.ts';
  import Scatter from '../../charts/Scatter.svelte';
  import { figuresText, telling } from '../../logic/runs.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Card from '../../ui/Card.svelte';
  import Empty from '../../ui/Empty.svelte';
  import Notice from '../../ui/Notice.svelte';
  import { LEARN_COLUMNS } from '../compare/columns.ts';
  import RunTable from '../compare/RunTable.svelte';
  import Queue from '../run/Queue.svelte';
  import RunCard from '../run/RunCard.svelte';
  import RunRecord from '../run/RunRecord.svelte';
  import LearnForm from './LearnForm.svelte';

  const { exampleSet }: { exampleSet: ExampleSetSummary } = $props();
  const { run } = $derived(selection);
  const points = $derived(
    selection.runs.flatMap(({ id, name, figures }) => {
      if (!figures?.accuracy) return [];
      const { on, share } = telling(figures.accuracy);
      return {
        id,
        x: figures.cells,
        y: 100 * share,
        label: `${name}: ${figuresText(figures)}`,
        series: `Scored on ${on} examples`,
      };
    }),
  );
</script>

<div class="page form-and-results">
  <div class="stack">
    <LearnForm {exampleSet} />
    {#each exampleSet.warnings as warning, index (index)}<Notice tone="warn">{warning}</Notice>{/each}
  </div>
  <div class="stack">
    {#if run}
      <RunCard {run} />
      <Queue />
      {#if points.length}
        <Card title="Accuracy against gates" hint="Up and to the left is better">
          <Scatter
            rising
            label="Accuracy against gates"
            {points}
            horizontal={{ title: 'AND gates', whole: true }}
            vertical={{ title: 'Accuracy per output bit', most: 100, format: (value) => `${value}%` }}
            selected={run.id}
            onselect={(id) => selection.chooseRun(id)}
          />
        </Card>
      {/if}
      <RunTable columns={LEARN_COLUMNS} />
      {#if run.figures}<RunRecord {run} />{/if}
    {:else}
      <Empty
        icon={GraduationCap}
        title="Nothing learned yet"
        text="Caremap looks for a small circuit that fits the examples and predicts the rows that they leave out. Hold some back to see how well it does."
      />
    {/if}
  </div>
</div>
