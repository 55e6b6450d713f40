<script lang="ts">
  import Workflow from '@lucide/svelte/icons/workflow';
  import type { ModuleArea, Resources } from '../../api/types.ts';
  import Treemap, { type Tile } from '../../charts/Treemap.svelte';
  import { deviceFor, resourcesUsed } from '../../logic/resources.ts';
  import type { FinishedRun } from '../../logic/runs.ts';
  import { percent } from '../../logic/text.ts';
  import { host } from '../../state/host.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Segmented from '../../ui/Segmented.svelte';
  import { inspect } from '../netlist/explorers.ts';
  import ModuleTree from './ModuleTree.svelte';

  const { run, areas }: { run: FinishedRun; areas: ModuleArea[] } = $props();
  const resources = $derived(resourcesUsed(run.figures.unit, [areas[0].total]));
  let resource = $state<keyof Resources>('cells');
  let selected = $state(0);
  /** Each instance's children, largest first. */
  const children = $derived.by(() => {
    const lists = areas.map((): number[] => []);
    areas.forEach(({ parent }, module) => lists[parent]?.push(module));
    const sizeOf = (at: number): number => (resource === 'cells' ? areas[at].share.total : areas[at].total[resource]);
    return lists.map((list) => list.sort((a, b) => sizeOf(b) - sizeOf(a)));
  });
  const device = $derived(deviceFor(run, selection.circuit?.board, host.catalogue.devices));
  const chip = $derived(
    device && { name: device.name, share: (run.figures.logicCells ?? run.figures.cells) / device.logicCells },
  );
  const approximate = $derived(areas[0].approximate / Math.max(1, areas[0].total.cells));

  function nameOf(module: number): string {
    const { path, parent } = areas[module];
    return parent < 0 ? areas[module].module : path.slice(parent > 0 ? areas[parent].path.length + 1 : 0);
  }

  /** A module's own logic has a tile beside those of its instances. Its id is the complement of the module's. */
  function tileOf(module: number): Tile {
    const [name, value] = [nameOf(module), areas[module].own[resource]];
    if (children[module].length === 0) return { id: module, name, value, children: [] };
    const own = { id: ~module, name: 'own logic', value, children: [] };
    return { id: module, name, value: 0, children: [...children[module].map(tileOf), own] };
  }

  function draw(id: number): Promise<void> {
    return inspect(run.id, (explorer) => explorer.showInside({ module: id < 0 ? ~id : id, own: id < 0 }));
  }
</script>

<div class="page areas">
  <Card
    flush
    title="Hierarchy"
    hint={approximate > 0
      ? `${percent(approximate)} of the logic computes no signal of the source, and counts where its inputs meet`
      : undefined}
  >
    {#snippet actions()}
      <Button small icon={Workflow} onclick={() => draw(selected)}>
        Draw {nameOf(selected < 0 ? ~selected : selected)}
      </Button>
    {/snippet}
    <ModuleTree {chip} {areas} {children} {resources} {nameOf} bind:selected onactivate={draw} />
  </Card>
  <Card flush title="Treemap" hint="Double-click a module to draw it">
    {#snippet actions()}
      {#if resources.length > 1}<Segmented label="Resource" choices={resources} bind:value={resource} />{/if}
    {/snippet}
    <Treemap
      label="Treemap of the hierarchy"
      root={tileOf(0)}
      {selected}
      onselect={(id) => (selected = id)}
      onactivate={draw}
    />
  </Card>
</div>

<style>
  .areas {
    display: grid;
    grid-template: fit-content(55%) minmax(200px, 1fr) / minmax(0, 1fr);
    gap: 12px;
  }
</style>
