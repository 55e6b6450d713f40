<script lang="ts">
  import type { Stage } from '../../api/types.ts';
  import { cellsText } from '../../logic/runs.ts';
  import { count, signed } from '../../logic/text.ts';
  import Card from '../../ui/Card.svelte';

  const { stages }: { stages: Stage[] } = $props();
  const largest = $derived(Math.max(1, ...stages.map(({ cells }) => cells)));
  /** A stage that changes the kind of cell has nothing to be measured against. */
  const changes = $derived(
    stages.map(({ cells, unit }, at) => (stages[at - 1]?.unit === unit ? cells - stages[at - 1].cells : 0)),
  );
</script>

<Card flush title="Stages" hint="The passes that made this netlist, with the size after each and what it gained">
  <table>
    <thead>
      <tr>
        <th>Stage</th><th class="plot"></th><th class="number">Size</th><th class="number">Change</th><th
          class="number"
        >
          Depth
        </th>
      </tr>
    </thead>
    <tbody>
      {#each stages as { name, cells, unit, depth }, index (index)}
        {@const change = changes[index]}
        {@const tone = `var(--${change < 0 ? 'good' : 'bad'})`}
        <tr>
          <th scope="row">{name}</th>
          <td>
            <div class="bar" aria-hidden="true">
              <span
                style:width="{(100 * (cells - Math.max(0, change))) / largest}%"
                style:background="var(--series-{unit === 'and' ? 5 : 1})"
              ></span>
              {#if change}<span
                  class={{ saved: change < 0 }}
                  style:width="{(100 * Math.abs(change)) / largest}%"
                  style:color={tone}
                ></span>{/if}
            </div>
          </td>
          <td class="number">{cellsText(cells, unit)}</td>
          <td class="number" style:color={tone}>{change ? signed(change) : ''}</td>
          <td class="number">{count(depth)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</Card>

<style>
  .plot {
    width: 40%;
  }
  .bar {
    display: flex;
    min-width: 60px;
    height: 10px;
  }
  span {
    min-width: 2px;
    background: currentColor;
  }
  .saved {
    background: var(--good-soft);
    box-shadow: inset 0 0 0 1px currentColor;
  }
</style>
