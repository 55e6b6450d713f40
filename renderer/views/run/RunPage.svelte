<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Id } from '../../api/types.ts';
  import { type FinishedRun, isFinished } from '../../logic/runs.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import NoNetlist from './NoNetlist.svelte';
  import RevisionBadge from './RevisionBadge.svelte';
  import RunBadge from './RunBadge.svelte';
  import RunSelect from './RunSelect.svelte';

  /** A view of the selected run. The child gets its id apart, which unlike the run stays the same as the project changes. */
  const { tools, children }: { tools?: Snippet; children: Snippet<[FinishedRun, Id]> } = $props();
  const { run } = $derived(selection);
  const id = $derived(run?.id ?? 0);
</script>

{#if run && isFinished(run)}
  <div class="toolbar">
    <RunSelect label="Run" value={id} onchange={(chosen) => selection.chooseRun(chosen)} />
    <RevisionBadge {run} />
    <RunBadge {run} />
    <span class="grow"></span>
    {@render tools?.()}
  </div>
  {@render children(run, id)}
{:else}
  <NoNetlist />
{/if}
