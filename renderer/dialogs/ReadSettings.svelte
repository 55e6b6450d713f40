<script lang="ts">
  import { revising } from '../actions/revisions.ts';
  import { call } from '../api/client.ts';
  import { fileData, pickFiles } from '../api/files.ts';
  import type { CircuitDetail, FileData, ReadSettings } from '../api/types.ts';
  import { hasModules, isDesignSource, isTable } from '../logic/file-kinds.ts';
  import { parametersText, parseParameters } from '../logic/parameters.ts';
  import { host } from '../state/host.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Checkbox from '../ui/Checkbox.svelte';
  import ChoiceField from '../ui/ChoiceField.svelte';
  import Field from '../ui/Field.svelte';
  import NumberField from '../ui/NumberField.svelte';
  import TextField from '../ui/TextField.svelte';
  import FormDialog from './FormDialog.svelte';

  const AUTO = { name: 'auto', summary: "From the file's name, else from its content" };
  const UNLISTED = [
    { name: 'free', summary: "Rows that the table does not list are don't cares" },
    { name: 'zero', summary: 'Rows that the table does not list are 0' },
  ] as const;

  const { circuit }: { circuit: CircuitDetail } = $props();
  const formats = host.catalogue.formats.filter(({ reads }) => reads);
  const { settings, sources, figures } = $derived(circuit);
  let format = $derived(settings.format ?? AUTO.name);
  let encoding = $derived(settings.encoding ?? '');
  let top = $derived(settings.top ?? '');
  let parameters = $derived(parametersText(settings.parameters));
  let defines = $derived(parametersText(settings.defines));
  let inputs = $derived(settings.inputs);
  let unlisted = $derived(settings.unlisted ?? 'free');
  let tieUndriven = $derived(settings.tieUndriven ?? false);
  /** Undefined keeps the circuit's care file, and null drops it. */
  let care = $state.raw<FileData | null>();
  const careName = $derived(care === undefined ? sources.find(({ role }) => role === 'care')?.name : care?.name);
  /** A name with the extension of the format in force, which decides the options on offer. */
  const readAs = $derived(
    formats.find(({ name }) => name === (format === AUTO.name ? figures?.format : format))?.extensions[0] ??
      sources[0].name,
  );

  async function pickCare(): Promise<void> {
    const [file] = await pickFiles();
    if (file) care = await fileData(file);
  }

  async function submit(): Promise<void> {
    const chosen: ReadSettings = {
      format: format === AUTO.name ? undefined : format,
      encoding: encoding.trim() || undefined,
      ...(isTable(readAs) ? { inputs, unlisted } : { top: top.trim() || undefined, tieUndriven }),
      ...(isDesignSource(readAs) && {
        parameters: parseParameters(parameters),
        defines: parseParameters(defines),
        reader: settings.reader,
        readSeconds: settings.readSeconds,
      }),
    };
    await revising(circuit.id, () => call('reviseCircuit', { id: circuit.id, care, settings: chosen }));
  }
</script>

<FormDialog title="Import options" width={540} verb="Read again" {submit}>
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
    <NumberField label="Input columns" min="1" placeholder="Those before the empty column" bind:value={inputs} />
    <ChoiceField segmented label="Unlisted rows" choices={UNLISTED} bind:value={unlisted} />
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
