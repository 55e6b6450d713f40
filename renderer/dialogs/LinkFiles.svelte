<script lang="ts">
  import { linkFiles } from '../actions/revisions.ts';
  import { call } from '../api/client.ts';
  import type { Id } from '../api/types.ts';
  import { counted } from '../logic/text.ts';
  import { toasts } from '../state/toasts.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Loaded from '../ui/Loaded.svelte';
  import VirtualList from '../ui/VirtualList.svelte';
  import FormDialog from './FormDialog.svelte';

  const { circuitId }: { circuitId?: Id } = $props();
  let filter = $state('');
  let chosen = $state.raw<string[]>([]);

  function toggle(file: string): void {
    chosen = chosen.includes(file) ? chosen.filter((other) => other !== file) : [...chosen, file];
  }

  /** Reading a design takes a while, so the dialog closes without waiting. */
  async function submit(): Promise<void> {
    linkFiles(circuitId, chosen).catch((error) => toasts.fail(error));
  }
</script>

<FormDialog
  title="Link source files"
  width={620}
  verb="Link {counted(chosen.length, 'file')}"
  ready={chosen.length > 0}
  {submit}
>
  <div class="row">
    <input class="grow" type="search" aria-label="Filter files" placeholder="Filter" bind:value={filter} />
  </div>
  <Loaded what="the files" load={() => call('listSourceFiles')}>
    {#snippet children({ folder, files, complete })}
      {@const shown = files.filter((file) => file.toLowerCase().includes(filter.toLowerCase()))}
      <div class="files">
        <VirtualList label="Source files" count={shown.length} rowHeight={26}>
          {#snippet row(index)}
            {@const file = shown[index]}
            <label class="row grow mono">
              <input type="checkbox" checked={chosen.includes(file)} onchange={() => toggle(file)} />
              <span class="clip">{file}</span>
            </label>
          {/snippet}
        </VirtualList>
      </div>
      <div class="row">
        <p class="muted small grow">
          These are {complete ? 'the' : 'some of the'} circuit files in {folder}. For another folder, start the server
          with --sources. Included files are found by themselves.
        </p>
        <Button small onclick={() => (chosen = shown)}>Choose all shown</Button>
      </div>
    {/snippet}
  </Loaded>
</FormDialog>

<style>
  .files {
    display: flex;
    flex-direction: column;
    height: 44vh;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  label {
    padding: 0 10px;
  }
  label:hover {
    background: var(--hover);
  }
</style>
