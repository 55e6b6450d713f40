<script lang="ts">
  import { call } from '../../api/client.ts';
  import type { RunSummary, SignalMatches } from '../../api/types.ts';
  import Analysis from '../analysis/Analysis.svelte';
  import type { Explorer } from '../netlist/explorer.svelte.ts';
  import { explorerOf } from '../netlist/explorers.ts';
  import MatchedNetlists from './MatchedNetlists.svelte';

  const runs: { left: RunSummary; right: RunSummary } = $props();
  const left = $derived(runs.left.id);
  const right = $derived(runs.right.id);

  async function load(): Promise<{ explorers: Explorer[]; matches: SignalMatches }> {
    const [matches, ...explorers] = await Promise.all([
      call('matchSignals', { left, right }),
      explorerOf(left),
      explorerOf(right),
    ]);
    return { explorers, matches };
  }
</script>

<Analysis what="both netlists" {load}>
  {#snippet children({ explorers, matches })}<MatchedNetlists {explorers} {matches} />{/snippet}
</Analysis>
