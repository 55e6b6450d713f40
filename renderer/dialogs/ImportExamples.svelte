<script lang="ts">
  import { ensureProject } from '../actions/projects.ts';
  import { call } from '../api/client.ts';
  import { fileData } from '../api/files.ts';
  import { isTable, stem } from '../logic/file-kinds.ts';
  import { selection } from '../state/selection.svelte.ts';
  import NumberField from '../ui/NumberField.svelte';
  import TextField from '../ui/TextField.svelte';
  import FormDialog from './FormDialog.svelte';

  const { file }: { file: File } = $props();
  let name = $derived(stem(file.name));
  let inputs = $state<number>();

  async function submit(): Promise<void> {
    await ensureProject(name);
    selection.choose(
      { kind: 'exampleSet', id: await call('addExampleSet', { file: await fileData(file), name, inputs }) },
      'learn',
    );
  }
</script>

<FormDialog title="Import examples" verb="Import" {submit}>
  <p class="muted">
    Each row of {file.name} is one example. Rows that it does not list are unknown, and are to be predicted.
  </p>
  <TextField label="Name" required bind:value={name} />
  {#if isTable(file.name)}
    <NumberField label="Input columns" min="1" placeholder="Those before the empty column" bind:value={inputs} />
  {/if}
</FormDialog>
