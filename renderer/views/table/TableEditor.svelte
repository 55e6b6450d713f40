<script lang="ts">
  import Redo from '@lucide/svelte/icons/redo-2';
  import Undo from '@lucide/svelte/icons/undo-2';
  import { ensureProject } from '../../actions/projects.ts';
  import { call } from '../../api/client.ts';
  import type { Annotated, TruthTable } from '../../api/types.ts';
  import FormDialog from '../../dialogs/FormDialog.svelte';
  import { namingFault, resized } from '../../logic/truth-table.ts';
  import { host } from '../../state/host.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Notice from '../../ui/Notice.svelte';
  import NumberField from '../../ui/NumberField.svelte';
  import TextField from '../../ui/TextField.svelte';
  import { TableEditing } from './editing.svelte.ts';
  import TableGrid from './TableGrid.svelte';

  const { original, circuit }: { original: TruthTable; circuit?: Annotated } = $props();
  const limits = host.catalogue.tableLimits;
  const editing = $derived(new TableEditing(original));
  const { table, remark } = $derived(editing);
  const fault = $derived(namingFault(table));
  let name = $state('table');

  function resize(side: 'inputs' | 'outputs', field: HTMLInputElement): void {
    const sizes = { inputs: table.inputs.length, outputs: table.outputs.length, [side]: field.valueAsNumber };
    if (field.reportValidity()) editing.change(resized(table, sizes.inputs, sizes.outputs));
  }

  async function submit(): Promise<void> {
    await ensureProject(name);
    const id = await call('saveTruthTable', circuit ? { id: circuit.id, table } : { name, table });
    selection.choose({ kind: 'circuit', id }, 'circuit');
  }
</script>

<FormDialog
  title={circuit ? `Truth table of ${circuit.name}` : 'New truth table'}
  width={900}
  verb={circuit ? 'Save as next revision' : 'Create circuit'}
  ready={!fault && (!circuit || table !== original)}
  unsaved={table !== original}
  {submit}
>
  <div class="tools row wrap">
    {#if !circuit}<TextField label="Name" required bind:value={name} />{/if}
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
    <Button variant="quiet" icon={Undo} label="Undo" disabled={!editing.past.length} onclick={() => editing.undo()} />
    <Button variant="quiet" icon={Redo} label="Redo" disabled={!editing.future.length} onclick={() => editing.redo()} />
  </div>
  <TableGrid {editing} />
  {#if fault}
    <Notice tone="bad">{fault}</Notice>
  {:else if remark}
    <Notice tone={remark.tone}>{remark.text}</Notice>
  {:else}
    <p class="muted small">
      Type <kbd>0</kbd> <kbd>1</kbd> or <kbd>X</kbd>, and drag to select. Paste cells from a spreadsheet, or a whole
      table with its header.
    </p>
  {/if}
</FormDialog>

<style>
  .tools {
    align-items: flex-end;
  }
</style>
