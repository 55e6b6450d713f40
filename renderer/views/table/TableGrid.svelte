<script lang="ts">
  import type { TruthTable } from '../../api/types.ts';
  import { nextValue } from '../../logic/truth-table.ts';
  import type { TableEditing } from './editing.svelte.ts';
  import { handleGridKey } from './grid-keys.ts';

  const ROW_HEIGHT = 26;
  const DRAWN_ROWS = 56;
  const LONGEST_HEADING = 10;
  const SIDES = ['inputs', 'outputs'] as const;

  /** With `shown`, the grid only shows that table, and marks where it differs from the one being edited. */
  const { editing, shown }: { editing: TableEditing; shown?: TruthTable } = $props();
  const { cursor } = $derived(editing);
  const table = $derived(shown ?? editing.table);
  const former = $derived(shown?.inputs === editing.table.inputs ? editing.table.rows : undefined);
  const id = $props.id();
  let scrolled = $state(0);
  const first = $derived(Math.max(0, Math.min(Math.floor(scrolled / ROW_HEIGHT), table.rows.length - DRAWN_ROWS)));
  const drawn = $derived(table.rows.slice(first, first + DRAWN_ROWS));

  const columnWidth = $derived(
    2 + Math.min(LONGEST_HEADING, Math.max(...[...table.inputs, ...table.outputs].map(({ length }) => length))),
  );

  function rename(side: (typeof SIDES)[number], column: number, name: string): void {
    editing.change({ ...table, [side]: table[side].with(column, name.trim()) });
  }

  /** The header's fields keep their own keys and clipboard. */
  function onGrid<E extends Event>(handle: (event: E) => unknown): (event: E) => void {
    return (event) => {
      if (!shown && !(event.target instanceof HTMLInputElement) && handle(event) !== false) event.preventDefault();
    };
  }

  function followCursor(grid: HTMLElement): void {
    if (shown) {
      // The first change comes into sight.
      grid.scrollTop = Math.max(0, shown.rows.findIndex((values, row) => values !== former?.[row]) - 1) * ROW_HEIGHT;
      return;
    }
    const top = cursor.row * ROW_HEIGHT;
    grid.scrollTop = Math.min(top, Math.max(grid.scrollTop, top + 3 * ROW_HEIGHT - grid.clientHeight));
    document
      .getElementById(`${id}-${cursor.row}-${cursor.column}`)
      ?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }
</script>

<svelte:document
  oncopy={onGrid(({ clipboardData }: ClipboardEvent) => clipboardData?.setData('text/plain', editing.copied()))}
/>

<div
  class="grid mono"
  role="grid"
  tabindex="0"
  data-autofocus
  aria-label={shown ? 'Table after the paste' : 'Truth table'}
  aria-readonly={!!shown}
  style:--column="{columnWidth}ch"
  aria-rowcount={table.rows.length + 1}
  aria-activedescendant="{id}-{cursor.row}-{cursor.column}"
  onscroll={({ currentTarget }) => (scrolled = currentTarget.scrollTop)}
  onkeydown={onGrid((event: KeyboardEvent) => handleGridKey(editing, event))}
  {@attach followCursor}
>
  <div class="line head" role="row">
    <span class="index" role="columnheader">Row</span>
    {#each SIDES as side (side)}
      {#each table[side] as name, column (column)}
        <span class={side} role="columnheader">
          <input
            aria-label="Name of {side.slice(0, -1)} {column + 1}"
            title={name}
            value={name}
            spellcheck="false"
            readonly={!!shown}
            onchange={({ currentTarget }) => rename(side, column, currentTarget.value)}
          />
        </span>
      {/each}
    {/each}
  </div>
  <div role="rowgroup" style:height="{table.rows.length * ROW_HEIGHT}px" style:padding-top="{first * ROW_HEIGHT}px">
    {#each drawn as values, offset (first + offset)}
      {@const row = first + offset}
      <div class="line" role="row" aria-rowindex={row + 2} style:height="{ROW_HEIGHT}px">
        <span class="index" role="rowheader">{row}</span>
        {#each table.inputs, column}
          <span class="inputs" role="rowheader">{(row >> (table.inputs.length - 1 - column)) & 1}</span>
        {/each}
        {#each values as value, column (column)}
          <!-- svelte-ignore a11y_interactive_supports_focus -->
          <span
            id="{id}-{row}-{column}"
            class={[
              'value',
              {
                one: value === '1',
                free: value === '-',
                cursor: !shown && row === cursor.row && column === cursor.column,
                changed: former && former[row][column] !== value,
              },
            ]}
            role="gridcell"
            aria-selected={!shown && editing.isSelected(row, column)}
            onpointerdown={({ shiftKey }) => !shown && editing.moveTo(row, column, shiftKey)}
            onpointerenter={({ buttons }) => !shown && buttons === 1 && editing.moveTo(row, column, true)}
            ondblclick={() => !shown && editing.fill(nextValue(value))}
          >
            {value === '-' ? 'X' : value}
          </span>
        {/each}
      </div>
    {/each}
  </div>
</div>

<style>
  .grid {
    flex: 0 1 54vh;
    min-height: 120px;
    overflow: auto;
    overflow-anchor: none;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    outline: 0;
    user-select: none;
  }
  .line {
    display: flex;
    width: max-content;
    min-width: 100%;
  }
  span {
    display: flex;
    flex: 1 0 auto;
    align-items: center;
    justify-content: center;
    width: var(--column);
    border-right: 1px solid var(--line);
    border-bottom: 1px solid var(--line);
  }
  .head {
    position: sticky;
    top: 0;
    background: var(--chrome);
  }
  input {
    width: 100%;
    padding: 0 3px;
    border: 0;
    border-radius: 0;
    background: none;
    font-weight: 600;
    text-align: center;
  }
  .index,
  .inputs {
    background: var(--chrome);
    color: var(--muted);
  }
  .index {
    flex: none;
    width: 48px;
    font-family: var(--font);
  }
  .head .inputs {
    background: var(--blue-soft);
    color: var(--blue);
  }
  .outputs {
    background: var(--violet-soft);
    color: var(--violet);
  }
  .value {
    cursor: cell;
  }
  .one {
    color: var(--accent);
    font-weight: 700;
  }
  .free {
    color: var(--warn);
  }
  [aria-selected='true'] {
    background: var(--accent-soft);
  }
  .changed {
    background: var(--good-soft);
  }
  .cursor {
    box-shadow: inset 0 0 0 1px var(--accent);
  }
  .grid:focus .cursor {
    box-shadow: inset 0 0 0 2px var(--accent);
  }
</style>
