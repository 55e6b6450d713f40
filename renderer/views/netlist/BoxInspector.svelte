<script lang="ts">
  import type { Fold } from '../../logic/hierarchy.ts';
  import Badge from '../../ui/Badge.svelte';
  import Button from '../../ui/Button.svelte';
  import CellCounts from '../run/CellCounts.svelte';
  import type { Explorer } from './explorer.svelte.ts';

  const { explorer, fold }: { explorer: Explorer; fold: Fold } = $props();
  const { graph, hierarchy } = $derived(explorer);
  const { module, parent } = $derived(graph.view.modules[fold.module]);
  const counts = $derived.by(() => {
    const byType: Record<string, number> = Object.create(null);
    for (const node of hierarchy.nodesIn(fold)) {
      const type = graph.cellType(node)?.name ?? graph.block(node)?.type ?? '';
      byType[type] = (byType[type] ?? 0) + 1;
    }
    return byType;
  });
  const outer = $derived(fold.own ? fold.module : parent);
</script>

<section>
  <div class="row">
    <h2 class="mono clip">{hierarchy.title(fold.module)}</h2>
    <Badge tone="blue">{module}</Badge>
  </div>
  {#if fold.own}<p class="muted small">The module's own logic, without that of its instances.</p>{/if}
  <CellCounts {counts} />
  <div class="row wrap">
    <Button small onclick={() => explorer.unfold(fold)}>Open</Button>
    {#if outer > 0}
      <Button small onclick={() => explorer.fold({ module: outer, own: false })}>Fold {hierarchy.title(outer)}</Button>
    {/if}
  </div>
</section>
