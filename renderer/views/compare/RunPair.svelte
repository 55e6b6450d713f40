<script lang="ts">
  import FileText from '@lucide/svelte/icons/file-text';
  import type { Snippet } from 'svelte';
  import { exportReport } from '../../actions/exports.ts';
  import type { FinishedRun } from '../../logic/runs.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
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
    <span class="grow"></span>
    <Button
      icon={FileText}
      title="A self-contained HTML page on this comparison"
      onclick={() => exportReport(right.id, left.id)}
    >
      Report
    </Button>
  </div>
</div>
{@render children(left, right)}

<style>
  .pair {
    display: grid;
    gap: 32px;
  }
</style>
