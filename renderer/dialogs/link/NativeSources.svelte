<script lang="ts">
  import Files from '@lucide/svelte/icons/files';
  import Folder from '@lucide/svelte/icons/folder';
  import FolderPlus from '@lucide/svelte/icons/folder-plus';
  import { call } from '../../api/client.ts';
  import Button from '../../ui/Button.svelte';
  import VirtualList from '../../ui/VirtualList.svelte';
  import IncludeFolders from './IncludeFolders.svelte';

  let { picked = $bindable(), includeFolders = $bindable() }: { picked: string[]; includeFolders: string[] } = $props();

  async function pick(kind: 'folder' | 'files'): Promise<void> {
    const paths = await call('chooseSources', { kind });
    if (paths.length > 0) picked = paths;
  }

  async function include(): Promise<void> {
    includeFolders = [...new Set([...includeFolders, ...(await call('chooseSources', { kind: 'folder' }))])];
  }
</script>

<div class="row wrap">
  <Button icon={Folder} data-autofocus onclick={() => pick('folder')}>Choose a folder…</Button>
  <Button icon={Files} onclick={() => pick('files')}>Choose a file list or files…</Button>
</div>
<div class="boxed">
  <VirtualList label="Picked" count={picked.length} rowHeight={26}>
    {#snippet row(index)}<span class="mono clip tail" title={picked[index]}>{picked[index]}</span>{/snippet}
  </VirtualList>
</div>
<IncludeFolders bind:folders={includeFolders} />
<div class="row">
  <Button icon={FolderPlus} onclick={include}>Add an include folder…</Button>
  <p class="muted small">For files that lie elsewhere</p>
</div>

<style>
  span {
    padding: 0 10px;
    line-height: 26px;
  }
</style>
