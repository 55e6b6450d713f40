<script lang="ts">
  import { call } from '../../api/client.ts';
  import type { Id, SignalMatches } from '../../api/types.ts';
  import type { FinishedRun } from '../../logic/runs.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Analysis from '../analysis/Analysis.svelte';
  import { Explorer } from '../netlist/explorer.svelte.ts';
  import RunSelect from '../run/RunSelect.svelte';
  import MatchedNetlists from './MatchedNetlists.svelte';

  /** At least two. */
  const { runs }: { runs: FinishedRun[] } = $props();
  const left = $derived((selection.baseline ?? runs[0]).id);
  const others = $derived(runs.filter(({ id }) => id !== left));
  const right = $derived((others.find((run) => run === selection.run) ?? others[others.length - 1]).id);

  async function load(): Promise<{ explorers: Explorer[]; matches: SignalMatches }> {
    const explore = async (id: Id): Promise<Explorer> => new Explorer(await call('getNetlist', { id }));
    const [matches, ...explorers] = await Promise.all([
      call('matchSignals', { left, right }),
      explore(left),
      explore(right),
    ]);
    return { explorers, matches };
  }
</script>

<div class="toolbar pair">
  <RunSelect label="Left run" value={left} onchange={(id) => (selection.saved.baseline = id)} />
  <RunSelect label="Right run" value={right} except={left} onchange={(id) => selection.chooseRun(id)} />
</div>
<Analysis what="both netlists" {load}>
  {#snippet children({ explorers, matches })}<MatchedNetlists {explorers} {matches} />{/snippet}
</Analysis>

<style>
  .pair {
    display: grid;
    gap: 32px;
  }
</style>
