<script lang="ts">
  import { call } from '../../api/client.ts';
  import type { RunSummary } from '../../api/types.ts';
  import Card from '../../ui/Card.svelte';
  import Loaded from '../../ui/Loaded.svelte';
  import Notice from '../../ui/Notice.svelte';
  import RunCurve from './RunCurve.svelte';
  import RunOptions from './RunOptions.svelte';
  import Stages from './Stages.svelte';
  import TradeOffs from './TradeOffs.svelte';

  /** All that a finished run keeps beyond its figures. */
  const { run }: { run: RunSummary } = $props();
  const id = $derived(run.id);
</script>

<Loaded what="the run" load={() => call('getRun', { id })}>
  {#snippet children({ stages, front, curve, warnings, counterexample, figures })}
    {#each warnings as warning, index (index)}<Notice tone="warn">{warning}</Notice>{/each}
    {#if counterexample}
      <Card title="Counterexample">
        <p>
          For these inputs <strong class="mono">{counterexample.output}</strong> should be {Number(
            counterexample.expected,
          )}.
        </p>
        <p class="mono">{counterexample.inputs.map(({ name, value }) => `${name}=${Number(value)}`).join(' ')}</p>
      </Card>
    {/if}
    {#if stages.length}<Stages {stages} />{/if}
    {#if curve.some(({ cells }) => cells !== curve[0].cells)}
      <Card title="Search" hint="The best result over time">
        <RunCurve {run} {curve} until={figures?.seconds ?? 0} />
      </Card>
    {/if}
    <div class="pair">
      <RunOptions {run} />
      {#if front.length > 1}
        <TradeOffs {run} {front} />
      {/if}
    </div>
  {/snippet}
</Loaded>
