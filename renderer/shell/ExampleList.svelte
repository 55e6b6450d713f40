<script lang="ts">
  import Cpu from '@lucide/svelte/icons/cpu';
  import GraduationCap from '@lucide/svelte/icons/graduation-cap';
  import { addExample } from '../actions/projects.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { host } from '../state/host.svelte.ts';
  import Tile from '../ui/Tile.svelte';

  async function add(key: string): Promise<void> {
    dialogs.close();
    await addExample(key);
  }
</script>

<ul class="tiles" aria-label="Examples">
  {#each host.catalogue.examples as { key, title, summary, kind } (key)}
    <li><Tile icon={kind === 'circuit' ? Cpu : GraduationCap} {title} text={summary} onclick={() => add(key)} /></li>
  {/each}
</ul>
