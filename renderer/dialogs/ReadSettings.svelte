<script lang="ts">
  import { call } from '../api/client.ts';
  import { fileData, pickFiles } from '../api/files.ts';
  import type { CircuitDetail, FileData } from '../api/types.ts';
  import { isTable, isVerilog } from '../logic/file-kinds.ts';
  import { parametersText, parseParameters } from '../logic/parameters.ts';
  import Button from '../ui/Button.svelte';
  import ChoiceField from '../ui/ChoiceField.svelte';
  import Field from '../ui/Field.svelte';
  import NumberField from '../ui/NumberField.svelte';
  import TextField from '../ui/TextField.svelte';
  import FormDialog from './FormDialog.svelte';

  const UNLISTED = [
    { name: 'free', summary: "Rows that the table does not list are don't cares" },
    { name: 'zero', summary: 'Rows that the table does not list are 0' },
  ] as const;

  const { circuit }: { circuit: CircuitDetail } = $props();
  const fileName = $derived(circuit.sources[0].name);
  const tabular = $derived(isTable(fileName));
  let top = $derived(circuit.settings.top ?? '');
  let parameters = $derived(parametersText(circuit.settings.parameters));
  let inputs = $derived(circuit.settings.inputs);
  let unlisted = $derived(circuit.settings.unlisted ?? 'free');
  /** Undefined keeps the circuit's care file, and null drops it. */
  let care = $state.raw<FileData | null>();
  const careName = $derived(
    care === undefined ? circuit.sources.find(({ role }) => role === 'care')?.name : care?.name,
  );

  async function pickCare(): Promise<void> {
    const [file] = await pickFiles();
    if (file) care = await fileData(file);
  }

  async function submit(): Promise<void> {
    const settings = tabular
      ? { inputs, unlisted }
      : { top: top.trim() || undefined, parameters: parseParameters(parameters) };
    await call('reviseCircuit', { id: circuit.id, care, settings });
  }
</script>

<FormDialog title="Import options" verb="Read again" {submit}>
  {#if tabular}
    <NumberField label="Input columns" min="1" placeholder="Those before the empty column" bind:value={inputs} />
    <ChoiceField segmented label="Unlisted rows" choices={UNLISTED} bind:value={unlisted} />
  {:else if isVerilog(fileName)}
    <TextField label="Top module" placeholder="The one that no other instantiates" bind:value={top} />
    <TextField
      label="Parameters"
      rows={3}
      placeholder="WIDTH=8"
      hint="One NAME=VALUE on each line."
      bind:value={parameters}
    />
  {/if}
  <Field
    label="Care circuit"
    hint="A circuit of the same inputs that is 1 for those that can occur. Every output is free for the others."
  >
    {#snippet children(id)}
      <div class="row">
        <input {id} class="grow" readonly placeholder="None" value={careName} />
        <Button onclick={pickCare}>Choose…</Button>
        {#if careName}<Button onclick={() => (care = null)}>Remove</Button>{/if}
      </div>
    {/snippet}
  </Field>
</FormDialog>
