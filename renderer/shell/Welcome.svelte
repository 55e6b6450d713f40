<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import FolderPlus from '@lucide/svelte/icons/folder-plus';
  import { runCommand } from '../actions/commands.ts';
  import logo from '../logo.svg';
  import Button from '../ui/Button.svelte';
  import ExampleList from './ExampleList.svelte';
  import ImportPrompt from './ImportPrompt.svelte';
  import ProjectList from './ProjectList.svelte';

  const MOST_RECENT = 6;
</script>

<main class="page">
  <div class="front stack">
    <header class="row">
      <img src={logo} alt="" width="46" height="46" />
      <div class="grow">
        <h1>Caremap</h1>
        <p class="muted">Maps logic to FPGA fabrics, and spends its don't cares to do it in fewer cells.</p>
      </div>
      <Button icon={FolderPlus} onclick={() => runCommand('new-project')}>New project…</Button>
      <Button icon={FolderOpen} onclick={() => runCommand('open-project')}>Open project…</Button>
    </header>
    <ImportPrompt />
    <h2 class="caption">Recent projects</h2>
    <ProjectList most={MOST_RECENT} />
    <h2 class="caption">Examples</h2>
    <ExampleList />
  </div>
</main>

<style>
  header {
    margin-bottom: 12px;
  }
  img {
    margin-right: 6px;
  }
  h1 {
    font-size: 22px;
    line-height: 1.2;
  }
</style>
