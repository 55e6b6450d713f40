<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import Play from '@lucide/svelte/icons/play';
  import Repeat from '@lucide/svelte/icons/repeat';
  import CircleStop from '@lucide/svelte/icons/circle-stop';
  import Workflow from '@lucide/svelte/icons/workflow';
  import { itemMenu } from '../../actions/items.ts';
  import { mapLearned, repeatRun, stopRuns } from '../../actions/runs.ts';
  import type { RunSummary } from '../../api/types.ts';
  import { isActive } from '../../logic/runs.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Menu from '../../ui/Menu.svelte';
  import CellCounts from './CellCounts.svelte';
  import DontCareSaving from './DontCareSaving.svelte';
  import LiveRun from './LiveRun.svelte';
  import RunFigures from './RunFigures.svelte';
  import RunStanding from './RunStanding.svelte';

  const { run }: { run: RunSummary } = $props();
  const again = $derived(
    run.kind === 'import' ? [] : [{ title: 'Run again', icon: Repeat, run: () => repeatRun(run.id) }],
  );
</script>

<Card title={run.name}>
  {#snippet actions()}
    {#if isActive(run)}
      <Button small icon={CircleStop} title="A search keeps its best result so far" onclick={() => stopRuns([run])}>
        Stop
      </Button>
    {:else if run.figures}
      {#if run.kind === 'learn'}<Button small icon={Play} onclick={() => mapLearned(run.id)}>
          Map to a fabric
        </Button>{/if}
      <Button small icon={Workflow} onclick={() => selection.show('netlist')}>Inspect</Button>
      <Button small icon={Download} onclick={() => selection.show('export')}>Export</Button>
    {:else if again.length}
      <Button small icon={Repeat} onclick={() => repeatRun(run.id)}>Run again</Button>
    {/if}
    <Menu small variant="quiet" icon={Ellipsis} label="Run actions" items={[...again, ...itemMenu('run', run)]} />
  {/snippet}
  {#if run.status === 'running'}
    {#key run.id}<LiveRun {run} />{/key}
  {:else}
    {#if run.figures}
      <RunFigures figures={run.figures} />
      {#if run.figures.unit === 'lut'}<CellCounts counts={run.figures.cellCounts} />{/if}
    {/if}
    <RunStanding {run} />
    <DontCareSaving {run} />
  {/if}
  {#if run.notes}<p class="notes">{run.notes}</p>{/if}
</Card>

<style>
  .notes {
    padding-left: 10px;
    border-left: 2px solid var(--line-strong);
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
</style>
