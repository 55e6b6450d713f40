<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import Sheet from '@lucide/svelte/icons/sheet';
  import { exportRunTable } from '../../actions/exports.ts';
  import type { RunSummary } from '../../api/types.ts';
  import { unlikeness } from '../../api/shared.ts';
  import { sortedBy } from '../../logic/sorting.ts';
  import { kept } from '../../state/kept.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import RevisionBadge from '../run/RevisionBadge.svelte';
  import RunBadge from '../run/RunBadge.svelte';
  import { standingOf } from '../run/standing.ts';
  import type { Column } from './columns.ts';
  import Difference from './Difference.svelte';

  const NAME: Column = { title: 'Run', key: ({ name }) => name };
  const STATUS: Column = { title: 'Status', key: (run) => standingOf(run).title };

  const { columns }: { columns: Column[] } = $props();
  const sort = kept<{ title: string; descending: boolean } | undefined>(
    () => 'sort of the runs',
    () => undefined,
  );
  const sorted = $derived([NAME, STATUS, ...columns].find(({ title }) => title === sort.value?.title));
  const runs = $derived(
    sorted ? sortedBy(selection.runs, sorted.key, sort.value?.descending ?? false) : selection.runs,
  );
  const hasCosts = $derived(columns.some(({ cost }) => cost));
  const baseline = $derived(hasCosts ? selection.baseline : undefined);
  const shown = $derived(columns.filter(({ key }) => runs.some((run) => key(run) !== undefined)));

  function isScored(run: RunSummary): boolean {
    return !!baseline && !unlikeness(run, baseline);
  }
</script>

<Card
  flush
  title="Runs"
  hint={baseline && `Differences are from ${baseline.name}, for right netlists of its fabric and revision`}
>
  {#snippet actions()}<Button small icon={Sheet} onclick={() => exportRunTable(runs, baseline?.id)}>
      Export CSV
    </Button>{/snippet}
  <div class="rows">
    <table aria-label="Runs">
      <thead>
        <tr>
          {#if hasCosts}<th class="baseline">Baseline</th>{/if}
          {#each [NAME, STATUS, ...shown] as column (column)}
            {@const order = sorted !== column ? undefined : sort.value?.descending ? 'descending' : 'ascending'}
            <th class={{ number: column.format }} aria-sort={order}>
              <button
                class="sort"
                onclick={() => (sort.value = { title: column.title, descending: order === 'ascending' })}
              >
                {column.title}
                {#if order === 'ascending'}<ArrowUp />{:else if order}<ArrowDown />{/if}
              </button>
            </th>
            {#if column.cost}<td class="gap"></td>{/if}
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each runs as run (run.id)}
          <tr class={{ selected: run === selection.run }} onclick={() => (selection.saved.run = run.id)}>
            {#if hasCosts}
              <td class="baseline">
                <input
                  type="radio"
                  name="baseline"
                  aria-label="Use {run.name} as the baseline"
                  checked={run === baseline}
                  disabled={!run.figures}
                  onclick={(event) => event.stopPropagation()}
                  onchange={() => (selection.saved.baseline = run.id)}
                />
              </td>
            {/if}
            <th scope="row">
              <div class="name row">
                <button class="clip" title={run.notes || run.name} ondblclick={() => selection.show('netlist')}>
                  {run.name}
                </button>
                <RevisionBadge {run} />
              </div>
            </th>
            <td><RunBadge {run} /></td>
            {#each shown as { title, key, format, cost, higherIsBetter } (title)}
              {@const value = key(run)}
              <td class={{ number: format, cost, muted: !format }}>
                {typeof value === 'number' ? format?.(value) : (value ?? '–')}
              </td>
              {#if cost}<td>
                  <Difference
                    {value}
                    {format}
                    {higherIsBetter}
                    from={baseline && isScored(run) ? key(baseline) : undefined}
                  />
                </td>{/if}
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</Card>

<style>
  .rows {
    max-height: 52vh;
    overflow: auto;
  }

  .sort {
    display: inline-flex;
    align-items: center;
    gap: 3px;
  }
  .sort:hover,
  [aria-sort] {
    color: var(--text);
  }
  .sort :global(svg) {
    width: 12px;
  }
  .gap {
    position: sticky;
    top: 0;
    background: var(--chrome);
  }
  .baseline {
    width: 1%;
    text-align: center;
  }
  input {
    vertical-align: middle;
  }
  .name {
    max-width: 22vw;
    font-weight: 520;
  }
  .cost {
    padding-right: 8px;
    font-weight: 600;
  }
  tbody tr:not(.selected):hover {
    background: var(--chrome);
  }
</style>
