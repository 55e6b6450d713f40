<script lang="ts">
  import Workflow from '@lucide/svelte/icons/workflow';
  import type { ModuleArea, Resources } from '../../api/types.ts';
  import Treemap, { type Tile } from '../../charts/Treemap.svelte';
  import { deviceFor, resourcesUsed } from '../../logic/resources.ts';
  import type { FinishedRun } from '../../logic/runs.ts';
  import { count, percent } from '../../logic/text.ts';
  import { host } from '../../state/host.svelte.ts';
  import { kept } from '../../state/kept.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Segmented from '../../ui/Segmented.svelte';
  import { inspect } from '../netlist/explorers.ts';
  import ModuleTree from './ModuleTree.svelte';

  const { run, areas }: { run: FinishedRun; areas: ModuleArea[] } = $props();
  const resources = $derived(resourcesUsed(run.figures.unit, [areas[0].total]));
  /** On a vendor's fabric a module may take logic cells without having a LUT. */
  const measures = $derived([
    ...(run.figures.logicCells === undefined ? [] : [{ name: 'share' as const, title: 'Logic cells' }]),
    ...resources,
  ]);
  const measure = kept<keyof Resources | 'share'>(
    () => `measure of the area of ${run.id}`,
    () => measures[0].name,
  );
  const chosen = kept(
    () => `module of ${run.id}`,
    () => 0,
  );
  const selected = $derived(chosen.value);
  const sizeOf = (module: number, part: 'own' | 'total'): number =>
    measure.value === 'share' ? areas[module].share[part] : areas[module][part][measure.value];
  /** Each instance's children, largest first. */
  const children = $derived.by(() => {
    const lists = areas.map((): number[] => []);
    areas.forEach(({ parent }, module) => lists[parent]?.push(module));
    return lists.map((list) => list.sort((a, b) => sizeOf(b, 'total') - sizeOf(a, 'total')));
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
    const [name, value] = [nameOf(module), sizeOf(module, 'own')];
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
    <ModuleTree {chip} {areas} {children} {resources} {nameOf} bind:selected={chosen.value} onactivate={draw} />
  </Card>
  <Card flush title="Treemap" hint="Double-click a module to draw it">
    {#snippet actions()}
      {#if measures.length > 1}<Segmented label="Resource" choices={measures} bind:value={measure.value} />{/if}
    {/snippet}
    <Treemap
      label="Treemap of the hierarchy"
      root={tileOf(0)}
      {selected}
      format={measure.value === 'share' ? percent : count}
      onselect={(id) => (chosen.value = id)}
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
