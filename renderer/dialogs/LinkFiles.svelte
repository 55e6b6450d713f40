<script lang="ts">
  import Folder from '@lucide/svelte/icons/folder';
  import Link from '@lucide/svelte/icons/link';
  import { link } from '../actions/revisions.ts';
  import { call, desktop } from '../api/client.ts';
  import type { Id } from '../api/types.ts';
  import { Answer } from '../state/answer.svelte.ts';
  import { toasts } from '../state/toasts.svelte.ts';
  import Empty from '../ui/Empty.svelte';
  import Notice from '../ui/Notice.svelte';
  import Spinner from '../ui/Spinner.svelte';
  import FormDialog from './FormDialog.svelte';
  import FoundDesign from './link/FoundDesign.svelte';
  import ListedSources from './link/ListedSources.svelte';
  import NativeSources from './link/NativeSources.svelte';

  const { circuitId }: { circuitId?: Id } = $props();
  const Sources = desktop ? NativeSources : ListedSources;
  let picked = $state.raw<string[]>([]);
  let includeFolders = $state.raw<string[]>([]);
  let top = $state<string>();
  let chosen = $state.raw<string[]>([]);
  const choice = $derived({ id: circuitId, picked, includeFolders, top, chosen });
  const answer = new Answer(() => (picked.length > 0 ? call('previewLink', choice) : undefined));
  const { value: preview, isWaiting } = $derived(answer);

  function pick(names: string[]): void {
    [picked, top, chosen] = [names, undefined, []];
  }

  /** Reading a design takes a while, so the dialog closes without waiting. */
  async function submit(): Promise<void> {
    link(choice).catch((error) => toasts.fail(error));
  }
</script>

<FormDialog
  title="Link a folder or files"
  width={920}
  verb={preview?.lost.length ? 'Replace the design' : preview ? `Link ${preview.name}` : 'Link'}
  ready={!isWaiting && !!preview?.choices.every((one) => one.chosen !== undefined)}
  {submit}
>
  <div class="pair">
    <div class="stack"><Sources bind:picked={() => picked, pick} bind:includeFolders /></div>
    <section class={['stack', { isWaiting }]} aria-label="What was found" aria-busy={isWaiting}>
      {#if preview}
        <FoundDesign {preview} bind:top bind:chosen />
      {:else if isWaiting}
        <p class="row muted" role="status"><Spinner />Looking for the design…</p>
      {:else if picked.length > 0}
        <Notice tone="bad">{answer.failure}</Notice>
      {:else}
        <Empty
          icon={circuitId === undefined ? Folder : Link}
          title="Nothing is picked yet"
          text="Caremap finds the top module with its modules, headers and memory files, and follows them as they change."
        />
      {/if}
    </section>
  </div>
</FormDialog>

<style>
  .pair {
    grid-template-rows: minmax(0, 1fr);
    gap: 20px;
    height: min(66vh, 520px);
  }
  section {
    overflow: auto;
  }
  .isWaiting {
    opacity: 0.6;
    transition: opacity 0.1s 0.15s;
  }
</style>
