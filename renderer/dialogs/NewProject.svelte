<script lang="ts">
  import { call } from '../api/client.ts';
  import TextField from '../ui/TextField.svelte';
  import FormDialog from './FormDialog.svelte';

  let name = $state('');
</script>

<FormDialog
  title="New project"
  verb="Create"
  ready={!!name.trim()}
  submit={() => call('newProject', { name: name.trim() })}
>
  <TextField
    label="Name"
    hint="One file in your projects folder holds its circuits, runs and notes."
    bind:value={name}
  />
</FormDialog>
