<script lang="ts">
  import FileClock from '@lucide/svelte/icons/file-clock';
  import { discardEdits, reload, reloadAndMap } from '../actions/revisions.ts';
  import { keysOf } from '../actions/shortcuts.ts';
  import type { Id, LinkState } from '../api/types.ts';
  import { problemText } from '../logic/text.ts';
  import Button from '../ui/Button.svelte';

  const { id, link }: { id: Id; link: LinkState } = $props();
  let busy = $state(false);

  async function act(action: (id: Id) => Promise<void>): Promise<void> {
    busy = true;
    await action(id).finally(() => (busy = false));
  }
</script>

{#if link.problem || link.changed.length || link.edited.length}
  <div class="row" role="status">
    <FileClock color="var(--warn)" />
    {#if link.problem}
      <p class="clip grow" title={problemText(link.problem)}>{problemText(link.problem)}</p>
    {:else if link.changed.length === 0}
      <p class="clip grow"><strong>Edited here, and not on disk:</strong> {link.edited.join(', ')}</p>
      <Button small disabled={busy} onclick={() => act(discardEdits)}>Go back to the files on disk</Button>
    {:else}
      <p class="clip grow"><strong>Different on disk:</strong> {link.changed.join(', ')}</p>
      {#if link.edited.length}<p class="clip grow"><strong>Edited here:</strong> {link.edited.join(', ')}</p>{/if}
      <Button small disabled={busy} onclick={() => act(reload)}>Reload</Button>
      <Button small variant="primary" disabled={busy} title={keysOf('reload')} onclick={() => act(reloadAndMap)}>
        Reload and map
      </Button>
    {/if}
  </div>
{/if}

<style>
  div {
    flex: none;
    height: 36px;
    padding: 0 16px;
    border-bottom: 1px solid var(--line);
    background: var(--warn-soft);
  }
</style>
