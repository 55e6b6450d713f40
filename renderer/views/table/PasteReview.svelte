<script lang="ts">
  import { call } from '../../api/client.ts';
  import type { Paste, TableSettings, TruthTable } from '../../api/types.ts';
  import { counted } from '../../logic/text.ts';
  import { withBlock } from '../../logic/truth-table.ts';
  import { Answer } from '../../state/answer.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Notice from '../../ui/Notice.svelte';
  import Spinner from '../../ui/Spinner.svelte';
  import type { TableEditing } from './editing.svelte.ts';
  import TableGrid from './TableGrid.svelte';
  import TableReading from './TableReading.svelte';

  const { editing, text, onend }: { editing: TableEditing; text: string; onend: () => void } = $props();
  const { table, first } = $derived(editing);
  let settings = $state.raw<TableSettings>({});
  const answer = new Answer(() =>
    call('readPaste', { text, into: { inputs: table.inputs, outputs: table.outputs }, settings }),
  );
  const paste = $derived(answer.value);
  const outcome = $derived(paste && outcomeOf(paste));
  const result = $derived(answer.isWaiting ? undefined : outcome?.result);

  /** The table as it would be, and a sentence on what was read. */
  function outcomeOf({ block, rows, table: whole, columns }: Paste): { result?: TruthTable; summary: string } {
    if (whole) {
      const size = `${counted(whole.inputs.length, 'input')} and ${counted(whole.outputs.length, 'output')}`;
      return { result: whole, summary: `A table of ${size}, in place of this one.` };
    }
    if (rows) {
      const summary = `The values of ${counted(rows.filter((row) => row.trim()).length, 'row')}, by their inputs.`;
      return { result: withBlock(table, { row: 0, column: 0 }, rows), summary };
    }
    if (columns.some(({ role }) => !role)) return { summary: 'The columns need their roles.' };
    if (!block) return { summary: 'This cannot be taken as it is.' };
    const [size, corner] = [
      `${counted(block.length, 'row')} by ${counted(block[0].length, 'column')}`,
      `row ${first.row} of ${table.outputs[first.column]}`,
    ];
    if (first.row + block.length > table.rows.length || first.column + block[0].length > table.outputs.length)
      return {
        summary: `A block of ${size} does not fit from ${corner} on. To replace the table, copy its header too.`,
      };
    return { result: withBlock(table, first, block), summary: `A block of ${size}, from ${corner} on.` };
  }

  function take(): void {
    if (!result) return;
    editing.change(result);
    onend();
  }

  /** Escape drops the paste, and not the whole editor. */
  function onkeydown(event: KeyboardEvent): void {
    const takes =
      event.key === 'Enter' &&
      !(event.target instanceof HTMLButtonElement || event.target instanceof HTMLSelectElement);
    if (!takes && event.key !== 'Escape') return;
    event.preventDefault();
    if (takes) take();
    else onend();
  }
</script>

<svelte:document {onkeydown} />

<div class="row" role="group" aria-label="Paste" tabindex="-1" {@attach (bar) => bar.focus()}>
  <p class="grow row" role="status">
    {#if outcome}<strong>{outcome.summary}</strong>{:else if answer.isWaiting}<Spinner />Reading the paste…{/if}
  </p>
  <Button onclick={onend}>Drop the paste</Button>
  <Button variant="primary" title="Enter" disabled={!result} onclick={take}>Take the paste</Button>
</div>
{#if paste}
  <TableReading
    preview={paste}
    bind:settings
    hasUnlisted={!paste.block && !paste.rows}
    plainEmpty={paste.block && 'Keep their values'}
  />
{:else if answer.failure}
  <Notice tone="bad">{answer.failure}</Notice>
{/if}
{#if outcome?.result}<TableGrid {editing} shown={outcome.result} />{/if}

<style>
  div {
    outline: 0;
  }
</style>
