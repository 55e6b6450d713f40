<script lang="ts">
  import { startMapping } from '../../actions/runs.ts';
  import type { RunSummary, Size } from '../../api/types.ts';
  import { cellsText } from '../../logic/runs.ts';
  import { project } from '../../state/project.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';

  const { run, front }: { run: RunSummary; front: Size[] } = $props();
  const { circuitId, settings, figures } = $derived(run);
</script>

<Card flush title="Trade-offs" hint="The fewest cells found at each depth">
  <table>
    <tbody>
      {#each front as { depth, cells } (depth)}
        <tr>
          <th scope="row" class="muted">Depth {depth}</th>
          <td class="number">{cellsText(cells, project.unitOf(run))}</td>
          <td class="number">
            {#if depth === figures?.depth && cells === figures.cells}
              <span class="muted">This run</span>
            {:else if settings && circuitId !== undefined}
              <Button small onclick={() => startMapping(circuitId, { ...settings, maxDepth: depth })}>
                Map within {depth}
              </Button>
            {/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</Card>
