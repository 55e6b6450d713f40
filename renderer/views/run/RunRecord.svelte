<script lang="ts">
  import { call } from '../../api/client.ts';
  import type { RunSummary } from '../../api/types.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Copyable from '../../ui/Copyable.svelte';
  import Loaded from '../../ui/Loaded.svelte';
  import Notice from '../../ui/Notice.svelte';
  import CounterexampleCard from './CounterexampleCard.svelte';
  import RunCurve from './RunCurve.svelte';
  import RunOptions from './RunOptions.svelte';
  import Stages from './Stages.svelte';
  import TradeOffs from './TradeOffs.svelte';

  /** All that a finished run keeps beyond its figures. */
  const { run }: { run: RunSummary } = $props();
  const id = $derived(run.id);

  function edit(script: string): void {
    Object.assign(selection.saved.mapSettings, { maxDepth: undefined }, run.settings, { script, time: undefined });
  }
</script>

<Loaded what="the run" load={() => call('getRun', { id })}>
  {#snippet children({ stages, front, curve, warnings, counterexample, figures, command, script, optimal })}
    {#each warnings.slice(figures?.sourceWarnings) as warning, index (index)}<Notice tone="warn">
        {warning}
      </Notice>{/each}
    {#if counterexample}<CounterexampleCard {id} {counterexample} />{/if}
    {#if optimal}<Notice tone="good">It is proved that no netlist is better by this objective.</Notice>{/if}
    {#if stages.length}<Stages {stages} />{/if}
    {#if curve.some(({ cells }) => cells !== curve[0].cells)}
      <Card title="Search" hint="The best result over time">
        <RunCurve {run} {curve} until={figures?.seconds ?? 0} />
      </Card>
    {/if}
    {#if script}
      <Card title="Script" hint="The passes that make this netlist again">
        {#snippet actions()}<Button small onclick={() => edit(script)}>Edit in the form</Button>{/snippet}
        <Copyable what="script" text={script} />
      </Card>
    {/if}
    {#if command}
      <Card title="Command line" hint="The same run, in a folder that holds this revision's files">
        <Copyable what="command line" text={command} />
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
