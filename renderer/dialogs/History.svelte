<script lang="ts">
  import { restoreRevision } from '../actions/revisions.ts';
  import { call } from '../api/client.ts';
  import type { Id } from '../api/types.ts';
  import { counted, moment } from '../logic/text.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Dialog from '../ui/Dialog.svelte';
  import Loaded from '../ui/Loaded.svelte';
  import SourceDiff from '../views/circuit/SourceDiff.svelte';

  const props: { id: Id; from?: number; to?: number } = $props();
  const id = $derived(props.id);
  const latest = $derived(project.circuits.find((circuit) => circuit.id === id)?.revision ?? 1);
  let to = $derived(props.to ?? latest);
  let from = $derived(props.from ?? Math.max(1, latest - 1));

  function runsOf(revision: number): string {
    return counted(project.runsOf({ kind: 'circuit', id }).filter((run) => run.revision === revision).length, 'run');
  }

  function show(revision: number): void {
    [from, to] = [Math.max(1, revision - 1), revision];
  }

  async function restore(): Promise<void> {
    const wanted = [id, to] as const;
    dialogs.close();
    await restoreRevision(...wanted);
  }
</script>

<Dialog title="History" width={1040} onclose={dialogs.close}>
  <Loaded what="the revisions" load={() => call('listRevisions', { id })}>
    {#snippet children(revisions)}
      <div class="history">
        <ol aria-label="Revisions">
          {#each revisions.toReversed() as { revision, made, cause, readable } (revision)}
            <li>
              <button type="button" aria-current={revision === to} onclick={() => show(revision)}>
                <strong>Revision {revision}</strong>
                <span class="muted small">{readable ? runsOf(revision) : 'cannot be read'}</span>
                {#if cause}<p class="small clip" title={cause}>{cause}</p>{/if}
                {#if made}<p class="muted small">{moment(made)}</p>{/if}
              </button>
            </li>
          {/each}
        </ol>
        <div class="changes">
          <label class="toolbar">
            Changes in revision {to} since
            <select aria-label="Revision to compare with" bind:value={from}>
              {#each revisions as { revision } (revision)}<option value={revision}>revision {revision}</option>{/each}
            </select>
          </label>
          <SourceDiff {id} {from} {to} />
        </div>
      </div>
    {/snippet}
  </Loaded>
  {#snippet footer()}
    <span class="muted small grow">Restoring makes a new revision. It changes no run and no file on disk.</span>
    <Button variant="primary" disabled={to === latest} onclick={restore}>Restore revision {to}</Button>
  {/snippet}
</Dialog>

<style>
  .history {
    display: grid;
    grid-template: 62vh / 230px minmax(0, 1fr);
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  ol {
    overflow: auto;
    border-right: 1px solid var(--line);
  }
  li button {
    width: 100%;
    padding: 8px 12px;
    border-bottom: 1px solid var(--line);
  }
  li button:hover {
    background: var(--hover);
  }
  li button[aria-current='true'] {
    background: var(--accent-soft);
  }
  .changes {
    display: flex;
    flex-direction: column;
    min-height: 0;
  }
</style>
