<script lang="ts">
  import { call } from '../api/client.ts';
  import type { Annotated, Item } from '../api/types.ts';
  import TextField from '../ui/TextField.svelte';
  import FormDialog from './FormDialog.svelte';

  const { kind, item }: { kind: Item['kind']; item: Annotated } = $props();
  let name = $derived(item.name);
  let notes = $derived(item.notes);
</script>

<FormDialog
  title="Name and notes"
  verb="Save"
  ready={!!name.trim()}
  unsaved={notes !== item.notes}
  submit={() => call('annotate', { kind, id: item.id, name: name.trim(), notes })}
>
  <TextField label="Name" bind:value={name} />
  <TextField label="Notes" rows={5} bind:value={notes} />
</FormDialog>
