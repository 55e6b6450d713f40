<script lang="ts">
  import type { Stage } from '../../api/types.ts';
  import { cellsText } from '../../logic/runs.ts';
  import { count } from '../../logic/text.ts';
  import Card from '../../ui/Card.svelte';
  import Meter from '../../ui/Meter.svelte';

  const { stages }: { stages: Stage[] } = $props();
  const largest = $derived(Math.max(1, ...stages.map(({ cells }) => cells)));
</script>

<Card flush title="Stages" hint="The steps that made this netlist, and its size after each">
  <table>
    <thead><tr><th>Stage</th><th class="bar"></th><th class="number">Size</th><th class="number">Depth</th></tr></thead>
    <tbody>
      {#each stages as { name, cells, unit, depth }, index (index)}
        <tr>
          <th scope="row">{name}</th>
          <td>
            <Meter label="Size after {name}" value={cells / largest} colour="var(--series-{unit === 'and' ? 5 : 0})" />
          </td>
          <td class="number">{cellsText(cells, unit)}</td>
          <td class="number">{count(depth)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</Card>

<style>
  .bar {
    width: 45%;
  }
</style>
