<script lang="ts">
  import { revising } from '../actions/revisions.ts';
  import { call } from '../api/client.ts';
  import { fileData, pickFiles } from '../api/files.ts';
  import type { CircuitDetail, FileData, ReadSettings, TableSettings } from '../api/types.ts';
  import { hasModules, isDesignSource, isTable } from '../logic/file-kinds.ts';
  import { parametersText, parseParameters } from '../logic/parameters.ts';
  import { host } from '../state/host.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Checkbox from '../ui/Checkbox.svelte';
  import ChoiceField from '../ui/ChoiceField.svelte';
  import Field from '../ui/Field.svelte';
  import TextField from '../ui/TextField.svelte';
  import TableOptions from '../views/table/TableOptions.svelte';
  import FormDialog from './FormDialog.svelte';

  const AUTO = { name: 'auto', summary: "From the file's name, else from its content" };

  const { circuit }: { circuit: CircuitDetail } = $props();
  const formats = host.catalogue.formats.filter(({ reads }) => reads);
  const { settings, sources, figures } = $derived(circuit);
  let format = $derived(settings.format ?? AUTO.name);
  let encoding = $derived(settings.encoding ?? '');
  let top = $derived(settings.top ?? '');
  let parameters = $derived(parametersText(settings.parameters));
  let defines = $derived(parametersText(settings.defines));
  let table = $derived<TableSettings>({
    top: settings.top,
    inputs: settings.inputs,
    columns: settings.columns,
    empty: settings.empty,
    unlisted: settings.unlisted,
  });
  let tieUndriven = $derived(settings.tieUndriven ?? false);
  /** Undefined keeps the circuit's care file, and null drops it. */
  let care = $state.raw<FileData | null>();
  const careName = $derived(care === undefined ? sources.find(({ role }) => role === 'care')?.name : care?.name);
  /** A name with the extension of the format in force, which decides the options on offer. */
  const readAs = $derived(
    formats.find(({ name }) => name === (format === AUTO.name ? figures?.format : format))?.extensions[0] ??
      sources[0].name,
  );

  const general = $derived({
    format: format === AUTO.name ? undefined : format,
    encoding: encoding.trim() || undefined,
  });

  async function pickCare(): Promise<void> {
    const [file] = await pickFiles();
    if (file) care = await fileData(file);
  }

  async function submit(): Promise<void> {
    const chosen: ReadSettings = {
      // A design has more settings than this form shows.
      ...(isDesignSource(readAs) && settings),
      ...general,
      ...(isTable(readAs) ? table : { top: top.trim() || undefined, tieUndriven }),
      ...(isDesignSource(readAs) && { parameters: parseParameters(parameters), defines: parseParameters(defines) }),
    };
    await revising(circuit.id, () => call('reviseCircuit', { id: circuit.id, care, settings: chosen }));
  }
</script>

<FormDialog
  title="Import options"
  width={isTable(readAs) ? 760 : 540}
  verb="Read again"
  unsaved={parameters !== parametersText(settings.parameters) || defines !== parametersText(settings.defines)}
  {submit}
>
  <div class="pair">
    <ChoiceField label="Format" choices={[AUTO, ...formats]} bind:value={format} />
    <TextField
      label="Text encoding"
      placeholder="UTF-8"
      hint="Such as windows-1252 or shift_jis"
      bind:value={encoding}
    />
  </div>
  {#if isTable(readAs)}
    <TableOptions
      bind:settings={table}
      read={(wanted) => call('previewTable', { id: circuit.id, settings: { ...general, ...wanted } })}
    />
  {:else}
    {#if hasModules(readAs)}<TextField label="Top module" placeholder="Detected" bind:value={top} />{/if}
    {#if isDesignSource(readAs)}
      <div class="pair">
        <TextField
          label="Parameters"
          rows={3}
          placeholder="WIDTH=8"
          hint="One NAME=VALUE on each line"
          bind:value={parameters}
        />
        <TextField
          label="Macros"
          rows={3}
          placeholder="SYNTHESIS=1"
          hint="As `define would set them"
          bind:value={defines}
        />
      </div>
    {/if}
    <Checkbox label="Read nets that nothing drives as 0" bind:checked={tieUndriven} />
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
