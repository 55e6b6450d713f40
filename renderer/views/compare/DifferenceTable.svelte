<script lang="ts" generics="Figures">
  import type { Unlikeness } from '../../api/shared.ts';
  import type { Compared } from '../../api/types.ts';
  import { count } from '../../logic/text.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Difference from './Difference.svelte';

  const FIRST_ROWS = 24;
  const MORE_ROWS = 200;
  const SIDES = ['left', 'right'] as const;

  interface Props {
    title: string;
    hint: string;
    heading: string;
    rows: Compared<Figures>[];
    columns: { title: string; value: (figures: Figures) => number; format?: (value: number) => string }[];
    /** How the two runs are unlike, if they are. */
    unlike?: Unlikeness;
    /** How far a row is set in. */
    depthOf?: (row: Compared<Figures>) => number;
    /** Draws what a row stands for in one of the runs. */
    ondraw: (side: 'left' | 'right', figures: Figures, name: string) => unknown;
  }

  const { title, hint, heading, rows, columns, unlike, depthOf, ondraw }: Props = $props();
  let shown = $state(FIRST_ROWS);
</script>

<Card flush {title} {hint}>
  {#snippet actions()}
    {#if rows.length > shown}<Button small onclick={() => (shown += MORE_ROWS)}>
        More of {count(rows.length)}
      </Button>{/if}
  {/snippet}
  <table aria-label={title}>
    <thead>
      <tr>
        <th>{heading}</th>
        {#each columns as column (column.title)}<th colspan="2">{column.title}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each rows.slice(0, shown) as row (row.name)}
        <tr>
          <th
            scope="row"
            class="mono clip tail"
            title={row.name}
            style:padding-left="{14 + 16 * (depthOf?.(row) ?? 0)}px"
          >
            {row.name}
          </th>
          {#each columns as { title: figure, value, format = count } (figure)}
            <td class="values">
              {#each SIDES as side (side)}
                {@const figures = row[side]}
                {#if side === 'right'}<span class="muted">→</span>{/if}
                {#if figures}
                  <button
                    class="link"
                    title="Draw {row.name} in the {side} run"
                    onclick={() => ondraw(side, figures, row.name)}
                  >
                    {format(value(figures))}
                  </button>
                {:else}
                  <span class="muted">none</span>
                {/if}
              {/each}
            </td>
            <td>
              {#if unlike !== 'fabric' && row.left && row.right}
                <Difference value={value(row.right)} from={value(row.left)} neutral={!!unlike} {format} />
              {/if}
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</Card>

<style>
  tbody th {
    max-width: 24vw;
  }
  tbody :is(th, td) {
    height: 28px;
  }
  .values {
    width: 1%;
    font-variant-numeric: tabular-nums;
  }
  .values > :not(:first-child) {
    margin-left: 5px;
  }
</style>
