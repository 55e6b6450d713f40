<script lang="ts">
  import File from '@lucide/svelte/icons/file';
  import Folder from '@lucide/svelte/icons/folder';
  import List from '@lucide/svelte/icons/list';
  import { call } from '../../api/client.ts';
  import Loaded from '../../ui/Loaded.svelte';
  import VirtualList from '../../ui/VirtualList.svelte';
  import IncludeFolders from './IncludeFolders.svelte';

  let { picked = $bindable(), includeFolders = $bindable() }: { picked: string[]; includeFolders: string[] } = $props();
  let filter = $state('');

  /** A folder or a file list is picked alone. */
  function toggle(name: string, wholes: ReadonlySet<string>): void {
    if (picked.includes(name)) picked = picked.filter((other) => other !== name);
    else picked = wholes.has(name) ? [name] : [...picked.filter((other) => !wholes.has(other)), name];
  }

  function include(field: HTMLSelectElement): void {
    includeFolders = [...new Set([...includeFolders, field.value])];
    field.value = '';
  }
</script>

<input
  type="search"
  aria-label="Filter files"
  placeholder="Filter"
  bind:value={filter}
  onkeydown={(event) => event.key === 'Enter' && event.preventDefault()}
/>
<Loaded what="the files" load={() => call('listSourceFiles')}>
  {#snippet children({ folder, folders, lists, files, complete })}
    {@const wholes = new Set([...folders, ...lists])}
    {@const shown = [...wholes, ...files].filter((name) => name.toLowerCase().includes(filter.toLowerCase()))}
    <div class="boxed">
      <VirtualList label="Folders and files" count={shown.length} rowHeight={26}>
        {#snippet row(index)}
          {@const name = shown[index]}
          {@const Icon = name.endsWith('/') ? Folder : wholes.has(name) ? List : File}
          <label class="row grow mono" title={name}>
            <input type="checkbox" checked={picked.includes(name)} onchange={() => toggle(name, wholes)} />
            <Icon color="var(--muted)" /><span class="clip">{name}</span>
          </label>
        {/snippet}
      </VirtualList>
    </div>
    <IncludeFolders bind:folders={includeFolders} />
    <select aria-label="Add an include folder" onchange={({ currentTarget }) => include(currentTarget)}>
      <option value="">Add an include folder…</option>
      {#each folders as name (name)}<option>{name}</option>{/each}
    </select>
    <p class="muted small">
      {complete ? 'These lie' : 'These are some of those'} in {folder}. For another folder, start the server with
      --sources.
    </p>
  {/snippet}
</Loaded>

<style>
  input[type='search'],
  select {
    flex: none;
  }
  label {
    padding: 0 10px;
  }
  label:hover {
    background: var(--hover);
  }
  p {
    overflow-wrap: anywhere;
  }
</style>
