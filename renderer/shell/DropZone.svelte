<script lang="ts">
  import FileDown from '@lucide/svelte/icons/file-down';
  import { importFiles } from '../actions/imports.ts';
  import { isProjectFile } from '../logic/file-kinds.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import Empty from '../ui/Empty.svelte';

  /** Entering a child comes before leaving its parent, so the two are counted. */
  let depth = $state(0);
  const learning = $derived(selection.view === 'learn');

  function withFiles(handle: (files: File[]) => void): (event: DragEvent) => void {
    return (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      handle([...event.dataTransfer.files]);
    };
  }

  function drop(files: File[]): void {
    depth = 0;
    if (dialogs.current) return;
    if (learning && files.length === 1 && !isProjectFile(files[0].name))
      dialogs.open({ name: 'import-examples', file: files[0] });
    else void importFiles(files);
  }
</script>

<svelte:window
  ondragenter={withFiles(() => depth++)}
  ondragleave={withFiles(() => (depth = Math.max(0, depth - 1)))}
  ondragover={withFiles(() => {})}
  ondrop={withFiles(drop)}
/>

{#if depth > 0 && !dialogs.current}
  <div>
    <Empty
      icon={FileDown}
      title="Drop to import"
      text={learning ? 'A file of examples.' : 'Circuits, saved runs or a project file.'}
    />
  </div>
{/if}

<style>
  div {
    position: fixed;
    inset: 10px;
    z-index: 40;
    display: flex;
    border: 2px dashed var(--accent);
    border-radius: 14px;
    background: var(--accent-soft);
    opacity: 0.95;
    pointer-events: none;
  }
</style>
