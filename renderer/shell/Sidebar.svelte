<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import BookOpen from '@lucide/svelte/icons/book-open';
  import ChevronsUpDown from '@lucide/svelte/icons/chevrons-up-down';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import FolderPlus from '@lucide/svelte/icons/folder-plus';
  import GraduationCap from '@lucide/svelte/icons/graduation-cap';
  import Grid from '@lucide/svelte/icons/grid-3x3';
  import Import from '@lucide/svelte/icons/import';
  import Link from '@lucide/svelte/icons/link';
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import { runCommand } from '../actions/commands.ts';
  import { keysOf } from '../actions/shortcuts.ts';
  import type { MenuCommand } from '../api/types.ts';
  import logo from '../logo.svg';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { moveFocus } from '../ui/arrow-keys.ts';
  import type { MenuItem } from '../ui/menu-item.ts';
  import Menu from '../ui/Menu.svelte';
  import SubjectList from './SubjectList.svelte';

  const { name }: { name: string } = $props();

  function item(title: string, icon: LucideIcon, command: MenuCommand): MenuItem {
    return { title, icon, keys: keysOf(command), run: () => runCommand(command) };
  }

  const projectMenu = [
    item('New project…', FolderPlus, 'new-project'),
    item('Open project…', FolderOpen, 'open-project'),
    item('Close project', X, 'close-project'),
  ];
  const addMenu = [
    item('Import circuit…', Import, 'import-circuit'),
    item('Link folder or files…', Link, 'link-circuit'),
    item('New truth table…', Grid, 'new-table'),
    item('Learn from examples…', GraduationCap, 'import-examples'),
    { title: 'Built-in example…', icon: BookOpen, run: () => dialogs.open({ name: 'examples' }) },
  ];
</script>

<nav aria-label="Project">
  <header class="row">
    <img src={logo} alt="" width="22" height="22" />
    <strong class="clip grow">{name}</strong>
    <Menu small variant="quiet" icon={ChevronsUpDown} label="Project menu" items={projectMenu} />
  </header>
  <div class="heading row">
    <h2 class="caption grow">Circuits</h2>
    <Menu small icon={Plus} items={addMenu}>Add</Menu>
  </div>
  <div class="lists" role="presentation" onkeydown={(event) => moveFocus(event, '[data-entry]')}>
    <SubjectList label="Circuits" kind="circuit" subjects={project.circuits} />
    {#if project.circuits.length === 0}<p class="muted small">No circuits yet.</p>{/if}
    {#if project.exampleSets.length}
      <h2 class="caption">Example sets</h2>
      <SubjectList label="Example sets" kind="exampleSet" subjects={project.exampleSets} />
    {/if}
  </div>
</nav>

<style>
  nav {
    display: flex;
    flex: none;
    flex-direction: column;
    width: clamp(200px, 19vw, 272px);
    border-right: 1px solid var(--line);
    background: var(--chrome);
  }
  header,
  .heading {
    flex: none;
    padding: 0 8px 0 14px;
  }
  header {
    height: 50px;
  }
  .heading {
    height: 33px;
  }
  .lists {
    padding: 2px 6px 12px;
    overflow: auto;
  }
  .lists > h2,
  p {
    padding: 4px 8px 6px;
  }
  .lists > h2 {
    margin-top: 14px;
  }
</style>
