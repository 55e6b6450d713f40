<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { FinishedRun } from '../../logic/runs.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import RunBadge from '../run/RunBadge.svelte';
  import RunSelect from '../run/RunSelect.svelte';

  /** Picks two of at least two runs: the baseline on the left, and the selected run on the right. */
  const { runs, children }: { runs: FinishedRun[]; children: Snippet<[FinishedRun, FinishedRun]> } = $props();
  const left = $derived(selection.baseline ?? runs[0]);
  const others = $derived(runs.filter(({ id }) => id !== left.id));
  const right = $derived(others.find((run) => run === selection.run) ?? others[others.length - 1]);
</script>

<div class="toolbar pair">
  <div class="row">
    <RunSelect label="Left run" value={left.id} onchange={(id) => (selection.saved.baseline = id)} />
    <RunBadge run={left} />
  </div>
  <div class="row">
    <RunSelect label="Right run" value={right.id} except={left.id} onchange={(id) => selection.chooseRun(id)} />
    <RunBadge run={right} />
  </div>
</div>
{@render children(left, right)}

<style>
  .pair {
    display: grid;
    gap: 32px;
  }
</style>
