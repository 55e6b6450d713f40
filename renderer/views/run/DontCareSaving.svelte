<script lang="ts">
  import Scale from '@lucide/svelte/icons/scale';
  import { repeatRun } from '../../actions/runs.ts';
  import type { RunSummary } from '../../api/types.ts';
  import { cellsText, dontCarePair, figuresText } from '../../logic/runs.ts';
  import { percent } from '../../logic/text.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Notice from '../../ui/Notice.svelte';

  const { run }: { run: RunSummary } = $props();
  const pair = $derived(dontCarePair(run, selection.runs));
</script>

{#if pair && (pair.using.figures.stopped || pair.ignoring.figures.stopped)}
  {@const stopped = pair.using.figures.stopped ? pair.using : pair.ignoring}
  <Notice icon={Scale} title="What the don't cares saved is not known">
    The run {stopped === pair.using ? 'with' : 'without'} them was stopped early, so the two did not search equally long.
    <button class="link" onclick={() => repeatRun(stopped.id)}>Run it again</button>
  </Notice>
{:else if pair}
  {@const [using, ignoring] = [pair.using.figures, pair.ignoring.figures]}
  {@const saved = ignoring.cells - using.cells}
  <Notice
    tone="blue"
    icon={Scale}
    title={saved > 0
      ? `Don't cares saved ${cellsText(saved, using.unit)} (${percent(saved / ignoring.cells)})`
      : "Don't cares saved no cells here"}
  >
    With them: {figuresText(using)}. Without: {figuresText(ignoring)}.
  </Notice>
{:else if run.figures?.stopped === false && run.settings?.ignoreDontCares === false && selection.circuit?.figures?.dontCareShare}
  <div class="row wrap">
    <Button icon={Scale} onclick={() => repeatRun(run.id, true)}>Repeat without don't cares</Button>
    <span class="muted small">Shows what they saved.</span>
  </div>
{/if}
