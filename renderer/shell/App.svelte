<script lang="ts">
  import Unplug from '@lucide/svelte/icons/unplug';
  import { handleShortcut } from '../actions/shortcuts.ts';
  import Dialogs from '../dialogs/Dialogs.svelte';
  import { host } from '../state/host.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import Empty from '../ui/Empty.svelte';
  import DropZone from './DropZone.svelte';
  import StatusBar from './StatusBar.svelte';
  import Toasts from './Toasts.svelte';
  import Welcome from './Welcome.svelte';
  import Workspace from './Workspace.svelte';

  const projectKey = $derived(project.state?.key);
</script>

<svelte:head><title>{project.state ? `${project.state.name} – Caremap` : 'Caremap'}</title></svelte:head>
<svelte:window onkeydown={(event) => host.startup && handleShortcut(event)} />

<div class="app">
  {#if host.startup}
    {#if host.connection === 'lost'}
      <p role="alert">The connection to Caremap was lost. If you started it again, open the address that it printed.</p>
    {/if}
    {#key projectKey}
      {#if project.state}<Workspace name={project.state.name} />{:else}<Welcome />{/if}
    {/key}
    <StatusBar startup={host.startup} />
    <Dialogs />
    <DropZone />
  {:else if host.connection === 'lost'}
    <Empty
      icon={Unplug}
      title="Not connected to Caremap"
      text="Run “caremap serve” and open the whole address that it prints, with its token."
    />
  {/if}
  <Toasts />
</div>

<style>
  .app {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  p {
    padding: 6px;
    background: var(--bad-soft);
    color: var(--bad);
    text-align: center;
  }
</style>
