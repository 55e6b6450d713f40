<script lang="ts">
  import { call } from '../../api/client.ts';
  import { unlikeness } from '../../api/shared.ts';
  import type { Resources } from '../../api/types.ts';
  import { resourcesUsed } from '../../logic/resources.ts';
  import type { FinishedRun } from '../../logic/runs.ts';
  import { nanoseconds } from '../../logic/text.ts';
  import { dialogs } from '../../state/dialogs.svelte.ts';
  import Loaded from '../../ui/Loaded.svelte';
  import Notice from '../../ui/Notice.svelte';
  import { inspect } from '../netlist/explorers.ts';
  import DifferenceTable from './DifferenceTable.svelte';

  const runs: { left: FinishedRun; right: FinishedRun } = $props();
  const left = $derived(runs.left.id);
  const right = $derived(runs.right.id);
  const unlike = $derived(unlikeness(runs.left, runs.right));
  const { circuitId, revision: from } = $derived(runs.left);
  const to = $derived(runs.right.revision);
</script>

<div class="page stack">
  {#if unlike === 'fabric'}
    <Notice tone="warn" title="These runs are of different fabrics">
      Their cells are not alike, so no differences are worked out.
    </Notice>
  {/if}
  {#if unlike === 'wrong'}
    <Notice tone="bad" title="One of these netlists is wrong">Its figures are no score of the other.</Notice>
  {/if}
  {#if from !== to && circuitId !== undefined}
    <Notice tone="blue" title="These runs are of different sources: revisions {from} and {to}">
      The differences include the effect of the edit, so they do not score one mapping against the other.
      <button class="link" onclick={() => dialogs.open({ name: 'history', circuitId, from, to })}>Show the edit</button>
    </Notice>
  {/if}
  <Loaded what="the differences" load={() => call('compareRuns', { left, right })}>
    {#snippet children({ modules, outputs, paths })}
      {@const resources = resourcesUsed(runs.left.figures.unit, [modules[0].left, modules[0].right])}
      <DifferenceTable
        title="By module"
        hint="Left → right. A row is the sum of those that are set in below it. Click a figure to draw it."
        heading="Instance"
        rows={modules.map((row) => ({ ...row, name: row.name || 'Whole design' }))}
        columns={resources.map(({ name, title }) => ({ title, value: (used: Resources) => used[name] }))}
        {unlike}
        depthOf={({ left, right }) => (left ?? right)?.depth ?? 0}
        ondraw={(side, { module, own }) => inspect(runs[side].id, (explorer) => explorer.showInside({ module, own }))}
      />
      {#if paths.length}
        <DifferenceTable
          title="By path"
          hint="The estimated worst path to each register, the slowest first"
          heading="Endpoint"
          rows={paths}
          columns={[
            { title: 'Period', value: ({ period }) => Number(period.toFixed(2)), format: nanoseconds },
            { title: 'Hops', value: ({ hops }) => hops.length },
          ]}
          {unlike}
          ondraw={(side, path) => inspect(runs[side].id, (explorer) => explorer.showTimingPath(path))}
        />
      {/if}
      <DifferenceTable
        title="By output"
        hint="The logic that feeds each port and register. Shared cells count for each."
        heading="Port or register"
        rows={outputs}
        columns={[
          { title: resources[0].title, value: ({ cells }) => cells },
          { title: 'Depth', value: ({ depth }) => depth },
        ]}
        {unlike}
        ondraw={(side, { output }) =>
          inspect(runs[side].id, (explorer) => explorer.showCone(explorer.graph.ofOutput(output)))}
      />
    {/snippet}
  </Loaded>
</div>
