<script lang="ts">
  import { call } from '../api/client.ts';
  import { host } from '../state/host.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import ExampleList from './ExampleList.svelte';
  import ImportPrompt from './ImportPrompt.svelte';
  import LinkBanner from './LinkBanner.svelte';
  import Sidebar from './Sidebar.svelte';
  import SubjectHeader from './SubjectHeader.svelte';
  import ViewPanel from './ViewPanel.svelte';

  const { name }: { name: string } = $props();
  const subject = $derived(selection.circuit ?? selection.exampleSet);

  $effect(() => {
    // A project that closes meanwhile has no view to keep, which is no failure to report.
    if (host.connection === 'open') call('saveView', { view: JSON.stringify(selection.saved) }).catch(() => {});
  });
</script>

<div class="workspace">
  {#if !subject || !selection.saved.hidden.sidebar}<Sidebar {name} />{/if}
  <main>
    {#if subject}
      <SubjectHeader {subject} />
      {#if selection.circuit?.link}<LinkBanner id={subject.id} link={selection.circuit.link} />{/if}
      <ViewPanel />
    {:else}
      <div class="page">
        <div class="front stack">
          <ImportPrompt />
          <h2 class="caption">Or start from an example</h2>
          <ExampleList />
        </div>
      </div>
    {/if}
  </main>
</div>

<style>
  main {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
</style>
