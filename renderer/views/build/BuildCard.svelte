<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { exportBitstream } from '../../actions/exports.ts';
  import { call } from '../../api/client.ts';
  import type { BuildSummary } from '../../api/types.ts';
  import { count, duration, megahertz, moment, problemText } from '../../logic/text.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Facts from '../../ui/Facts.svelte';
  import Figures from '../../ui/Figures.svelte';
  import Loaded from '../../ui/Loaded.svelte';
  import Notice from '../../ui/Notice.svelte';

  const { build }: { build: BuildSummary } = $props();
  const { board, figures, problem, created } = $derived(build);
  const buildId = $derived(build.id);
  let open = $state(false);
</script>

<Card
  title="Build {buildId} for {board.device} {board.package ?? ''}"
  hint="{moment(created)}{figures ? `, seed ${figures.seed}, ${duration(figures.seconds)}` : ''}"
>
  {#snippet actions()}
    {#if figures}<Button small variant="primary" icon={Download} onclick={() => exportBitstream(buildId)}>
        Save bitstream
      </Button>{/if}
  {/snippet}
  {#if figures}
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
