<script lang="ts">
  import { tableRows } from '../../logic/formula.ts';

  const MOST_COLUMN_VARIABLES = 3;

  interface Props {
    table: bigint;
    /** The variables, lowest bit first. */
    names: string[];
    /** The row that the inputs select. */
    current?: number;
  }

  const { table, names, current }: Props = $props();
  const values = $derived(tableRows(table, names.length));
  /** The low variables run across and the high ones down, so that it reads in the order of INIT's bits. */
  const across = $derived(Math.min(MOST_COLUMN_VARIABLES, Math.ceil(names.length / 2)));
  const down = $derived(names.length - across);

  function bits(value: number, width: number): string {
    return width ? value.toString(2).padStart(width, '0') : '';
  }
</script>

<table class="mono" aria-label="Truth table">
  <caption class="muted small">
    Across: {names.slice(0, across).reverse().join(' ')}{down
      ? `. Down: ${names.slice(across).reverse().join(' ')}`
      : ''}
  </caption>
  <tbody>
    <tr>
      <td></td>
      {#each { length: 1 << across }, column}<th scope="col">{bits(column, across)}</th>{/each}
    </tr>
    {#each { length: 1 << down }, line}
      <tr>
        <th scope="row">{bits(line, down)}</th>
        {#each { length: 1 << across }, column}
          {@const row = (line << across) | column}
          <td class={['value', { one: values[row] }]} aria-current={row === current}>{Number(values[row])}</td>
        {/each}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    border-spacing: 2px;
    table-layout: fixed;
  }
  caption {
    padding-top: 4px;
    caption-side: bottom;
    font-family: var(--font);
    text-align: left;
  }
  th,
  td {
    height: 19px;
    padding: 0;
    border: 0;
    color: var(--muted);
    text-align: center;
  }
  th {
    font-size: 10px;
  }
  .value {
    border-radius: 3px;
    background: var(--page);
  }
  .one {
    background: var(--accent-soft);
    color: var(--accent);
    font-weight: 700;
  }
  [aria-current='true'] {
    box-shadow: 0 0 0 2px var(--text);
  }
</style>
