<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Grid3x3 from '@lucide/svelte/icons/grid-3x3';
  import { exportBitstream } from '../../actions/exports.ts';
  import { call } from '../../api/client.ts';
  import type { BuildSummary } from '../../api/types.ts';
  import { count, duration, megahertz, moment, problemText } from '../../logic/text.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Facts from '../../ui/Facts.svelte';
  import Figures from '../../ui/Figures.svelte';
  import Loaded from '../../ui/Loaded.svelte';
  import Notice from '../../ui/Notice.svelte';
  import { shownBuild } from './builds.ts';
  import TriesPlot from './TriesPlot.svelte';

  const { build }: { build: BuildSummary } = $props();
  const { board, figures, problem, created } = $derived(build);
  const buildId = $derived(build.id);
  const run = $derived(project.run(build.runId));
  const isOutdated = $derived(!!run && project.isOutdated(run));
  let open = $state(false);

  function showChip(): void {
    shownBuild(build.runId).value = build;
    selection.chooseRun(build.runId, 'chip');
  }
</script>

<Card
  title="Build {buildId} for {board.device} {board.package ?? ''}"
  hint="{moment(created)}{figures ? `, seed ${figures.seed}, ${duration(figures.seconds)}` : ''}"
>
  {#snippet actions()}
    {#if build.hasChip}<Button small icon={Grid3x3} onclick={showChip}>Chip</Button>{/if}
    {#if figures}<Button
        small
        variant={isOutdated ? undefined : 'primary'}
        icon={Download}
        onclick={() => exportBitstream(buildId)}
      >
        Save bitstream
      </Button>{/if}
  {/snippet}
  {#if figures}
    {#if isOutdated}<Notice tone="warn" title="From revision {run?.revision}">
        The circuit has been edited since, and this bitstream does not have those edits.
      </Notice>{/if}
    <Figures
      figures={[
        { label: 'Logic cells', value: `${count(figures.logicCells.used)} of ${count(figures.logicCells.available)}` },
        { label: 'Block RAM', value: `${count(figures.blockRams.used)} of ${count(figures.blockRams.available)}` },
        ...figures.clocks.map((clock) => ({
          label: `Clock “${clock.name}”`,
          value: megahertz(clock.megahertz),
        })),
      ]}
    />
    {#each figures.clocks as { name, megahertz: reached, target }, at (at)}
      {#if target !== undefined}
        <Notice tone={reached < target ? 'bad' : 'good'}>
          {name}
          {reached < target ? 'misses' : 'meets'} its {megahertz(target)}.
        </Notice>
      {/if}
    {/each}
    {#if board.pins === undefined}<Notice tone="warn">
        The placer picked the pins, so do not load this on a board.
      </Notice>{/if}
    {#if figures.tries && figures.tries.length > 1}<TriesPlot tries={figures.tries} kept={figures.kept} />{/if}
    {#if run && run.id !== selection.run?.id}
      <p class="small">
        Timing closure changed the netlist. It is the run
        <button class="link" onclick={() => selection.chooseRun(run.id)}>{run.name}</button>.
      </p>
    {/if}
    <Facts
      facts={Object.entries(figures.utilization).map(([kind, { used, available }]) => [
        kind,
        used ? `${count(used)} of ${count(available)}` : undefined,
      ])}
    />
  {:else if problem}
    <Notice tone="bad" title="The build failed">{problemText(problem)}</Notice>
  {/if}
  <details bind:open>
    <summary class="muted">Log</summary>
    {#if open}
      <Loaded what="the log" load={() => call('getBuildLog', { buildId })}>
        {#snippet children(log)}<pre class="code mono">{log}</pre>{/snippet}
      </Loaded>
    {/if}
  </details>
</Card>

<style>
  summary {
    cursor: pointer;
  }
  pre {
    max-height: 320px;
  }
</style>
