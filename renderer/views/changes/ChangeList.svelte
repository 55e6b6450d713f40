<script lang="ts">
  import type { Change, SourcePlace } from '../../api/types.ts';
  import { savingsOf } from '../../logic/line-facts.ts';
  import type { FinishedRun } from '../../logic/runs.ts';
  import { counted } from '../../logic/text.ts';
  import Badge from '../../ui/Badge.svelte';

  interface Props {
    run: FinishedRun;
    changes?: Change[];
    place: Partial<SourcePlace>;
    onmachine: () => void;
  }

  let { run, changes, place = $bindable(), onmachine }: Props = $props();

  function showMachine({ file, line }: Change): void {
    place = { file, line };
    onmachine();
  }
</script>

<section>
  <h3 class="caption">{changes?.length ? counted(changes.length, 'change') : 'Changes'}</h3>
  {#if run.kind === 'import'}
    <p class="muted">Another tool made this netlist, and does not say what it changed.</p>
  {:else if !changes}
    <p class="muted">This run was made before Caremap listed its changes.</p>
  {:else if changes.length === 0}
    <p class="muted">Caremap built each operator and register as the source writes it, and only mapped the logic.</p>
  {/if}
</section>
<ul aria-label="Changes">
  {#each changes ?? [] as change, index (index)}
    {@const { sentence, file, line, kind } = change}
    <li class={['row wrap', { selected: line !== undefined && place.file === file && place.line === line }]}>
      <p>{sentence}</p>
      <p class="row wrap">
        {#if line !== undefined}<button class="link mono clip" onclick={() => (place = { file, line })}>
            {file}:{line}
          </button>{/if}
        {#if kind === 'recoding'}<button class="link small" onclick={() => showMachine(change)}>
            State graph
          </button>{/if}
        {#each savingsOf(change) as { text, isSaved } (text)}<Badge tone={isSaved ? 'good' : 'warn'}>
            {text}
          </Badge>{/each}
      </p>
    </li>
  {/each}
</ul>

<style>
  li {
    padding: 8px 14px;
    border-bottom: 1px solid var(--line);
    overflow-wrap: anywhere;
  }
  .row {
    gap: 4px 8px;
  }
  .selected {
    background: var(--accent-soft);
  }
</style>
