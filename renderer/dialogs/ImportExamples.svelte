<script lang="ts">
  import { ensureProject } from '../actions/projects.ts';
  import { call } from '../api/client.ts';
  import { fileData } from '../api/files.ts';
  import type { TablePreview, TableSettings } from '../api/types.ts';
  import { isTable, stem } from '../logic/file-kinds.ts';
  import { selection } from '../state/selection.svelte.ts';
  import TextField from '../ui/TextField.svelte';
  import TableOptions from '../views/table/TableOptions.svelte';
  import FormDialog from './FormDialog.svelte';

  const { file }: { file: File } = $props();
  let name = $derived(stem(file.name));
  let settings = $state.raw<TableSettings>({});
  const data = $derived(fileData(file));

  async function preview(wanted: TableSettings): Promise<TablePreview> {
    return call('previewTable', { examples: await data, settings: wanted });
  }

  async function submit(): Promise<void> {
    await ensureProject(name);
    selection.choose(
      { kind: 'exampleSet', id: await call('addExampleSet', { file: await data, name, settings }) },
      'learn',
    );
  }
</script>

<FormDialog title="Import examples" width={isTable(file.name) ? 760 : undefined} verb="Import" {submit}>
  <p class="muted">
    Each row of {file.name} is one example. Rows that it does not list are unknown, and are to be predicted.
  </p>
  <TextField label="Name" required bind:value={name} />
  {#if isTable(file.name)}
    <TableOptions asExamples bind:settings read={preview} />
  {/if}
</FormDialog>
