<script lang="ts">
  import Redo from '@lucide/svelte/icons/redo-2';
  import Undo from '@lucide/svelte/icons/undo-2';
  import { tick } from 'svelte';
  import { ensureProject } from '../../actions/projects.ts';
  import { call } from '../../api/client.ts';
  import type { CircuitDetail, TruthTable } from '../../api/types.ts';
  import FormDialog from '../../dialogs/FormDialog.svelte';
  import { isRowFormat } from '../../logic/file-kinds.ts';
  import { namingFault, resized } from '../../logic/truth-table.ts';
  import { host } from '../../state/host.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Notice from '../../ui/Notice.svelte';
  import NumberField from '../../ui/NumberField.svelte';
  import TextField from '../../ui/TextField.svelte';
  import { TableEditing } from './editing.svelte.ts';
  import PasteReview from './PasteReview.svelte';
  import TableGrid from './TableGrid.svelte';

  const { original, circuit }: { original: TruthTable; circuit?: CircuitDetail } = $props();
  const limits = host.catalogue.tableLimits;
  const editing = $derived(new TableEditing(original));
  const { table } = $derived(editing);
  const fault = $derived(namingFault(table));
  /** A table can stand in for another table. It would lose what Verilog or a netlist says, so there it is a new circuit. */
  const revised = $derived(circuit && !circuit.link && isRowFormat(circuit.figures?.format) ? circuit : undefined);
  const fileNames = $derived(circuit?.sources.map((source) => source.name).join(', '));
  let name = $derived(circuit ? `${circuit.name} (table)` : 'table');

  /** A paste that waits to be taken. */
  let pasted = $state.raw<{ text: string }>();
  let body = $state<HTMLElement>();

  /** A field takes a paste of one line itself. */
  function onpaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (!text.trim() || (event.target instanceof HTMLInputElement && !/[\r\n]/.test(text.trim()))) return;
    event.preventDefault();
    pasted = { text };
  }

  async function focusGrid(): Promise<void> {
    await tick();
    body?.querySelector<HTMLElement>('[role=grid]')?.focus();
  }

  function endPaste(): void {
    pasted = undefined;
    void focusGrid();
  }

  /** Enter ends the typing in a field. It would otherwise save the table and close the editor. */
  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    void focusGrid();
  }

  function resize(side: 'inputs' | 'outputs', field: HTMLInputElement): void {
    const sizes = { inputs: table.inputs.length, outputs: table.outputs.length, [side]: field.valueAsNumber };
    if (field.reportValidity()) editing.change(resized(table, sizes.inputs, sizes.outputs));
  }

  async function submit(): Promise<void> {
    await ensureProject(name);
    const id = await call('saveTruthTable', revised ? { id: revised.id, table } : { name, table });
    selection.choose({ kind: 'circuit', id }, 'circuit');
  }
</script>

<svelte:document {onpaste} />

<FormDialog
  title={circuit ? `Truth table of ${circuit.name}` : 'New truth table'}
  width={900}
  verb={revised ? 'Save as next revision' : circuit ? 'Save as a new circuit' : 'Create circuit'}
  ready={!pasted && !fault && (!circuit || table !== original)}
  unsaved={table !== original}
  {submit}
>
  <div class="contents" role="presentation" {onkeydown} bind:this={body}>
    {#if pasted}
      {#key pasted}<PasteReview {editing} text={pasted.text} onend={endPaste} />{/key}
    {:else}
      {#if circuit && !revised}
        <Notice>
          The table is saved as a new circuit, in CSV. The source of {circuit.name} ({fileNames}) stays as it is.
        </Notice>
      {:else if circuit && (circuit.figures?.format !== 'csv' || circuit.sources.length > 1)}
        <Notice>The next revision is one CSV file, in place of {fileNames}. History can restore this revision.</Notice>
      {/if}
      <div class="tools row wrap">
        {#if !revised}<TextField label="Name" required bind:value={name} />{/if}
        {#each [['inputs', 'Inputs'], ['outputs', 'Outputs']] as const as [side, label] (side)}
          <NumberField
            {label}
            required
            min="1"
            max={limits[side]}
            value={table[side].length}
            onchange={({ currentTarget }) => resize(side, currentTarget)}
          />
        {/each}
        <span class="grow"></span>
        <Button onclick={() => editing.fill('0')}>Set 0</Button>
        <Button onclick={() => editing.fill('1')}>Set 1</Button>
        <Button onclick={() => editing.fill('-')}>Set don't care</Button>
        <Button
          variant="quiet"
          icon={Undo}
          label="Undo"
          disabled={!editing.past.length}
          onclick={() => editing.undo()}
        />
        <Button
          variant="quiet"
          icon={Redo}
          label="Redo"
          disabled={!editing.future.length}
          onclick={() => editing.redo()}
        />
      </div>
      <TableGrid {editing} />
      {#if fault}
        <Notice tone="bad">{fault}</Notice>
      {:else}
        <p class="muted small">
          Type <kbd>0</kbd> <kbd>1</kbd> or <kbd>X</kbd>, and drag to select. Paste cells from a spreadsheet, or a whole
          table with its header.
        </p>
      {/if}
    {/if}
  </div>
</FormDialog>

<style>
  .contents {
    display: contents;
  }
  .tools {
    align-items: flex-end;
  }
</style>
