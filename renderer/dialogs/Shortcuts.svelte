<script lang="ts">
  import { keysOf, SHORTCUTS } from '../actions/shortcuts.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import Dialog from '../ui/Dialog.svelte';

  const anywhere = (views: boolean): string[][] =>
    SHORTCUTS.filter(({ command }) => command.startsWith('view-') === views).map(({ command, title }) => [
      title,
      keysOf(command) ?? '',
    ]);
  const groups = {
    Anywhere: anywhere(false),
    Views: anywhere(true),
    'In a drawing': [
      ['Move the selection', '← ↑ → ↓'],
      ['Expand, or toggle an input', 'Enter'],
      ['Zoom in, out, to fit', '+ − 0'],
      ['Clear the selection', 'Esc'],
    ],
    'In the sidebar': [
      ['Move', '↑ ↓'],
      ['Name and notes', 'F2'],
      ['Delete', 'Del'],
    ],
  };
</script>

<Dialog title="Keyboard shortcuts" width={620} onclose={dialogs.close}>
  <div class="pair">
    {#each Object.entries(groups) as [group, shortcuts] (group)}
      <ul aria-label={group}>
        <li class="caption">{group}</li>
        {#each shortcuts as [title, keys] (title)}
          <li class="row"><span class="grow">{title}</span><kbd>{keys}</kbd></li>
        {/each}
      </ul>
    {/each}
  </div>
</Dialog>

<style>
  .pair {
    gap: 16px 40px;
  }
  li {
    height: 25px;
  }
</style>
