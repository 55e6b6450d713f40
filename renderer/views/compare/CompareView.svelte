<script lang="ts">
  import { isDesignFormat } from '../../logic/file-kinds.ts';
  import ChartScatter from '@lucide/svelte/icons/chart-scatter';
  import Flag from '@lucide/svelte/icons/flag';
  import Import from '@lucide/svelte/icons/import';
  import Layers from '@lucide/svelte/icons/layers';
  import { runCommand } from '../../actions/commands.ts';
  import { addBaseline } from '../../actions/runs.ts';
  import type { CircuitSummary } from '../../api/types.ts';
  import { isFinished } from '../../logic/runs.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Empty from '../../ui/Empty.svelte';
  import Segmented from '../../ui/Segmented.svelte';
  import { MAP_COLUMNS } from './columns.ts';
  import Differences from './Differences.svelte';
  import RunPair from './RunPair.svelte';
  import RunPlots from './RunPlots.svelte';
  import RunTable from './RunTable.svelte';
  import SideBySide from './SideBySide.svelte';

  const MODES = [
    { name: 'table', title: 'All runs' },
    { name: 'differences', title: 'Differences' },
    { name: 'netlists', title: 'Side by side' },
  ] as const;

  const { circuit }: { circuit: CircuitSummary } = $props();
  const mode = $derived(selection.saved.comparison ?? 'table');
  const finished = $derived(selection.runs.filter(isFinished));
</script>

{#snippet moreRuns()}
  {#if isDesignFormat(circuit.figures?.format)}
    <Button
      icon={Flag}
      title="The bundled Yosys's own flow, for the fabric of the selected run"
      onclick={() => addBaseline(circuit.id)}
    >
      Add Yosys baseline
    </Button>
  {/if}
  <Button
    icon={Import}
    title="Another tool's netlist is proved and compared like a run"
    onclick={() => runCommand('import-netlist')}
  >
    Import netlist…
  </Button>
  <Button icon={Layers} onclick={() => runCommand('sweep')}>Sweep…</Button>
{/snippet}

{#if selection.runs.length === 0}
  <Empty
    icon={ChartScatter}
    title="No runs to compare"
    text="Sweep over fabrics and objectives, or import a netlist from another tool."
  >
    {@render moreRuns()}
  </Empty>
{:else}
  <div class="toolbar">
    <Segmented
      label="Comparison"
      choices={MODES}
      bind:value={() => mode, (chosen) => (selection.saved.comparison = chosen)}
    />
    <span class="grow"></span>
    {@render moreRuns()}
  </div>
  {#if mode === 'table'}
    <div class="page stack">
      <RunTable columns={MAP_COLUMNS} />
      <RunPlots {circuit} runs={finished} />
    </div>
  {:else if finished.length > 1}
    <RunPair runs={finished}>
      {#snippet children(left, right)}
        {#if mode === 'differences'}<Differences {left} {right} />{:else}<SideBySide {left} {right} />{/if}
      {/snippet}
    </RunPair>
  {:else}
    <Empty
      icon={ChartScatter}
      title="It takes two netlists"
      text="Map this circuit another way, or import a netlist from another tool."
    />
  {/if}
{/if}
