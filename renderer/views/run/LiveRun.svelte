<script lang="ts">
  import type { RunSummary } from '../../api/types.ts';
  import { UNITS } from '../../logic/runs.ts';
  import { capitalised, count, duration } from '../../logic/text.ts';
  import { project } from '../../state/project.svelte.ts';
  import Figures from '../../ui/Figures.svelte';
  import Meter from '../../ui/Meter.svelte';
  import Spinner from '../../ui/Spinner.svelte';
  import RunCurve from './RunCurve.svelte';

  const TICK_MS = 500;

  const { run }: { run: RunSummary } = $props();
  const { stage, fraction, seconds, curve } = $derived(
    project.progress.get(run.id) ?? { stage: 'starting', fraction: 0, seconds: 0, curve: [] },
  );
  const best = $derived(curve.at(-1));
  /** The clock goes on between reports, which a long stage may hold back. */
  let elapsed = $derived(seconds);

  $effect(() => {
    const [reported, at] = [seconds, performance.now()];
    const timer = setInterval(() => (elapsed = reported + (performance.now() - at) / 1000), TICK_MS);
    return () => clearInterval(timer);
  });
</script>

<Figures
  figures={[
    { label: `${capitalised(UNITS[project.unitOf(run)].many)} so far`, value: best ? count(best.cells) : '–' },
    { label: 'Depth', value: best ? count(best.depth) : '–' },
    { label: 'Time', value: duration(elapsed) },
  ]}
/>
<Meter role="progressbar" label="Progress" value={fraction} />
<p class="row">
  <Spinner />{project.stopping.has(run.id)
    ? 'Stopping. The best result so far is proved and kept.'
    : capitalised(stage)}
</p>
{#if best}<RunCurve {run} {curve} until={elapsed} />{/if}
