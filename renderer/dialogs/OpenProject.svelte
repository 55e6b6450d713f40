<script lang="ts">
  import Upload from '@lucide/svelte/icons/upload';
  import { openProjectFile } from '../actions/projects.ts';
  import { pickFiles } from '../api/files.ts';
  import ProjectList from '../shell/ProjectList.svelte';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Dialog from '../ui/Dialog.svelte';

  async function upload(): Promise<void> {
    const [file] = await pickFiles({ accept: '.caremap' });
    if (!file) return;
    dialogs.close();
    await openProjectFile(file);
  }
</script>

<Dialog title="Open project" width={520} onclose={dialogs.close}>
  <ProjectList />
  {#snippet footer()}<Button icon={Upload} onclick={upload}>Open a copy of a file…</Button>{/snippet}
</Dialog>
