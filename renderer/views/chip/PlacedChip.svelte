<script lang="ts">
  import Workflow from '@lucide/svelte/icons/workflow';
  import type { ChipView } from '../../api/types.ts';
  import { Floorplan } from '../../logic/floorplan.ts';
  import { endName, pathEnd } from '../../logic/paths.ts';
  import type { FinishedRun } from '../../logic/runs.ts';
  import { count, megahertz, nanoseconds } from '../../logic/text.ts';
  import { kept } from '../../state/kept.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import type { Explorer } from '../netlist/explorer.svelte.ts';
  import { inspect } from '../netlist/explorers.ts';
  import SourcePane from '../netlist/SourcePane.svelte';
  import { groupColour } from './colours.ts';
  import FloorplanCanvas from './FloorplanCanvas.svelte';

  /** So many of the worst paths are drawn behind the selected one. */
  const DRAWN_PATHS = 10;

  /** It shares the selection with the run's schematic and source pane, and the path with Timing. */
  const { run, chip, explorer }: { run: FinishedRun; chip: ChipView; explorer: Explorer } = $props();
  const { graph, hierarchy } = $derived(explorer);
  const plan = $derived(new Floorplan(chip, graph));
  const clock = $derived(Math.min(selection.saved.timing?.clock ?? 0, chip.timing.length - 1));
  const { paths = [], endCells = [], period = 0, target } = $derived(chip.timing[clock] ?? {});
  const chosen = $derived(Math.min(selection.saved.timing?.path ?? 0, paths.length - 1));
  const path = $derived(paths.at(chosen));
  const hops = $derived.by(() => {
    if (!path) return [];
    const own = path.hops.map(({ signal, delay }) => ({
      node: graph.shownAs(signal),
      name: graph.name(signal),
      delay,
    }));
    return [...own, { node: pathEnd(graph, path), name: endName(graph, path), delay: path.setup }];
  });
  const shown = kept<number | undefined>(
    () => `module on the chip ${run.id}`,
    () => undefined,
  );
  /** The cells of the source line or signal that was asked for, or else of the module. */
  const marked = $derived(
    explorer.place
      ? (explorer.scope?.nodes ?? []).flatMap((node) => plan.cellsOf(node))
      : (plan.groups[shown.value ?? -1]?.cells ?? []),
  );
  const selected = $derived(plan.cellsOf(explorer.node));

  function describe(cell: number): string {
    const { name, type, x, y } = chip.cells[cell];
    const names = plan.nodes[cell].map((node) => graph.name(node));
    return `${names.join(', ') || name} (${type} at ${x}, ${y})`;
  }

  function titleOf(group: number): string {
    const { modules } = plan.groups[group];
    if (group < plan.groups.length - 1) return hierarchy.title(modules[0]);
    return modules.length > 0 ? `Other modules (${count(modules.length)}), pins` : 'Pins and buffers';
  }

  function draw(node: number | undefined): void {
    if (node !== undefined) void inspect(run.id, () => explorer.goTo(node));
  }
</script>

<div class="workspace">
  <div class="column grow">
    <FloorplanCanvas
      {plan}
      {marked}
      {selected}
      {describe}
      path={path ? plan.pointsOf(path, endCells[chosen]) : []}
      others={paths.slice(0, DRAWN_PATHS).map((each, at) => plan.pointsOf(each, endCells[at]))}
      onselect={(cell) => explorer.select(plan.nodes[cell ?? -1]?.[0])}
      onactivate={(cell) => draw(plan.nodes[cell][0])}
    />
    {#if graph.view.places.length > 0}<SourcePane {explorer} {run} />{/if}
  </div>
  <aside class="side-panel" aria-label="Paths and modules">
    {#if path}
      <section>
        <h3 class="caption">Routed paths</h3>
        <select aria-label="Clock" bind:value={() => clock, (at) => (selection.saved.timing = { clock: at, path: 0 })}>
          {#each chip.timing as each, at (at)}
            <option value={at}>{each.clock ?? 'Inputs to outputs'}: {megahertz(1000 / each.period)}</option>
          {/each}
        </select>
        <select aria-label="Path" bind:value={() => chosen, (at) => (selection.saved.timing = { clock, path: at })}>
          {#each paths as each, at (at)}
            <option value={at}>
              Slack {nanoseconds((target ? 1000 / target : period) - each.period)}: {endName(graph, each)}
            </option>
          {/each}
        </select>
        <ol aria-label="Hops">
          {#each hops as { node, name, delay }, at (at)}
            <li>
              <button
                class="row small"
                title={name}
                aria-pressed={node === explorer.node}
                onclick={() => explorer.select(node)}
              >
                <span class="mono clip tail grow">{name}</span><span class="muted number">+{nanoseconds(delay)}</span>
              </button>
            </li>
          {/each}
        </ol>
        <Button small icon={Workflow} onclick={() => inspect(run.id, () => explorer.showTimingPath(path))}>
          Draw the path in Netlist
        </Button>
      </section>
    {/if}
    <section>
      <h3 class="caption">Cells by module</h3>
      <ul aria-label="Modules">
        {#each plan.groups as { cells }, group (group)}
          <li>
            <button
              class="row small"
              title={titleOf(group)}
              aria-pressed={group === shown.value && !explorer.place}
              onclick={() => {
                shown.value = group === shown.value && !explorer.place ? undefined : group;
                explorer.place = undefined;
              }}
            >
              <span class="swatch" style:background={groupColour(group, plan.groups.length)}></span>
              <span class="clip tail grow">{titleOf(group)}</span><span class="muted number">
                {count(cells.length)}
              </span>
            </button>
          </li>
        {/each}
      </ul>
    </section>
    {#if explorer.node !== undefined}
      <section class="selected" aria-label="Selected cell">
        <div class="row">
          <strong class="mono clip tail grow">{graph.name(explorer.node)}</strong>
          <Button small icon={Workflow} onclick={() => draw(explorer.node)}>Draw</Button>
        </div>
        {#each selected.slice(0, 1) as cell (cell)}
          {@const { type, x, y } = chip.cells[cell]}
          {@const module = graph.origin(explorer.node)?.module}
          <p class="muted small">{type} at {x}, {y}{module === undefined ? '' : `, in ${hierarchy.title(module)}`}</p>
        {:else}
          <p class="muted small">The packer has put this inside another cell.</p>
        {/each}
      </section>
    {/if}
  </aside>
</div>

<style>
  aside {
    width: 272px;
  }
  ol {
    max-height: 28vh;
    overflow: auto;
  }
  .selected {
    position: sticky;
    bottom: 0;
    border-top: 1px solid var(--line);
    background: var(--surface);
  }
  select {
    width: 100%;
    height: 26px;
  }
  li button {
    width: 100%;
    height: 22px;
    padding: 0 6px;
    border-radius: 4px;
  }
  li button:hover {
    background: var(--hover);
  }
  li button[aria-pressed='true'] {
    background: var(--accent-soft);
  }
  .swatch {
    flex: none;
    width: 10px;
    height: 10px;
    border-radius: 2px;
  }
</style>
