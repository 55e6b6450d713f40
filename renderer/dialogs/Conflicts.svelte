<script lang="ts">
  import type { Edits } from '../api/types.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Dialog from '../ui/Dialog.svelte';

  const { files, decide }: { files: string[]; decide: (edits: Edits) => unknown } = $props();

  function answer(edits: Edits): void {
    const action = decide;
    dialogs.close();
    action(edits);
  }
</script>

<Dialog title="Replace your edits?" width={520} onclose={dialogs.close}>
  <p>{files.length === 1 ? 'This file was' : 'These files were'} changed both here and on disk.</p>
  <ul class="code mono" aria-label="Files changed in both places">
    {#each files as file (file)}<li>{file}</li>{/each}
  </ul>
  <p class="muted">The other files are reloaded either way, and History keeps your edits.</p>
  {#snippet footer()}
    <Button onclick={dialogs.close}>Cancel</Button>
    <Button onclick={() => answer('discard-conflicts')}>Take what is on disk</Button>
    <Button variant="primary" data-autofocus onclick={() => answer('keep')}>Keep my edits</Button>
  {/snippet}
</Dialog>
