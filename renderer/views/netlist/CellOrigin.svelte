<script lang="ts">
  import type { SourcePlace } from '../../api/types.ts';
  import type { Node } from '../../logic/netlist-graph.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Badge from '../../ui/Badge.svelte';
  import type { Explorer } from './explorer.svelte.ts';

  const MOST_LINES = 6;

  const { explorer, node }: { explorer: Explorer; node: Node } = $props();
  const { graph, hierarchy } = $derived(explorer);
  const origin = $derived(explorer.origin(node));
  const signal = $derived(graph.signals(node)[0]);
  const aliases = $derived(
    graph.kind(node) === 'hard' && graph.signals(node).length > 1
      ? []
      : graph.aliases(signal).filter((name) => name !== graph.name(node)),
  );
  const absorbed = $derived(graph.absorbed(node));

  function show(place: SourcePlace): void {
    selection.saved.hidden.source = false;
    explorer.place = { ...place };
  }
</script>

{#if origin && (origin.places.length || explorer.hasModules)}
  <section aria-label="Origin">
    <div class="row">
      <h3 class="caption grow">Source</h3>
      {#if origin.approximate}
        <Badge
          tone="warn"
          title="No signal of the source is known to have this cell's function. The lines are those from its inputs to where they meet."
        >
          Approximate
        </Badge>
      {/if}
    </div>
    <p class="row">
      <span class="clip grow">In <span class="mono">{hierarchy.title(origin.module)}</span></span>
      {#if origin.module > 0}<button class="link" onclick={() => explorer.fold({ module: origin.module, own: false })}>
          Fold
        </button>{/if}
    </p>
    <div class="lines row wrap">
      {#each origin.places.slice(0, MOST_LINES) as index (index)}
        {@const place = graph.view.places[index]}
        <button class="link mono clip" onclick={() => show(place)}>{place.file}:{place.line}</button>
      {/each}
      {#if origin.places.length > MOST_LINES}<span class="muted small">
          and {origin.places.length - MOST_LINES} more
        </span>{/if}
    </div>
    {#each [{ title: 'Also called', names: aliases }, { title: 'Contains', names: absorbed }] as { title, names } (title)}
      {#if names.length}
        <p class="clip" title={names.join('\n')}>{title} <span class="mono">{names.join(', ')}</span></p>
      {/if}
    {/each}
  </section>
{/if}

<style>
  .lines {
    gap: 2px 10px;
  }
</style>
