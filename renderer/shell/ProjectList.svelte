<script lang="ts">
  import Folder from '@lucide/svelte/icons/folder';
  import { call } from '../api/client.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import Loaded from '../ui/Loaded.svelte';
  import Tile from '../ui/Tile.svelte';

  const { most }: { most?: number } = $props();

  async function open(key: string): Promise<void> {
    dialogs.close();
    await call('openProject', { key });
  }
</script>

<Loaded what="the projects" load={() => call('listProjects')}>
  {#snippet children(projects)}
    <ul class="tiles" aria-label="Recent projects">
      {#each projects.slice(0, most) as { key, name, location } (key)}
        <li><Tile icon={Folder} title={name} text={location} onclick={() => open(key)} /></li>
      {:else}
        <li class="muted">Projects that you open will be listed here.</li>
      {/each}
    </ul>
  {/snippet}
</Loaded>
