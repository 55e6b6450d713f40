<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { saveFile } from '../../actions/exports.ts';
  import type { FormatInfo, SavedFile } from '../../api/types.ts';
  import { host } from '../../state/host.svelte.ts';
  import Tile from '../../ui/Tile.svelte';

  const {
    what,
    formats,
    write,
  }: { what: string; formats: FormatInfo[]; write: (format: string) => Promise<SavedFile> } = $props();

  async function save(format: string): Promise<void> {
    saveFile(await host.during(`Writing the ${what}`, () => write(format)));
  }
</script>

<ul class="tiles" aria-label="Formats for the {what}">
  {#each formats as { name, summary, extensions } (name)}
    <li>
      <Tile
        icon={Download}
        title="{name} ({extensions[0]})"
        label="Export {what} as {name}"
        text={summary}
        onclick={() => save(name)}
      />
    </li>
  {/each}
</ul>
