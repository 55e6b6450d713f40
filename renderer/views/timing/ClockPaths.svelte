<script lang="ts">
  import Workflow from '@lucide/svelte/icons/workflow';
  import type { ClockTiming } from '../../api/types.ts';
  import SlackHistogram from '../../charts/SlackHistogram.svelte';
  import type { NetlistGraph } from '../../logic/netlist-graph.ts';
  import { endName } from '../../logic/paths.ts';
  import type { FinishedRun } from '../../logic/runs.ts';
  import { count, megahertz, nanoseconds } from '../../logic/text.ts';
  import { kept } from '../../state/kept.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Figures from '../../ui/Figures.svelte';
  import { inspect } from '../netlist/explorers.ts';
  import PathHops from './PathHops.svelte';

  const {
    run,
    clocks,
    graph,
    isRouted,
  }: { run: FinishedRun; clocks: ClockTiming[]; graph: NetlistGraph; isRouted: boolean } = $props();
  const chosen = $derived(Math.min(selection.saved.timing?.clock ?? 0, clocks.length - 1));
  const { clock, period, paths, endpointPeriods } = $derived(clocks[chosen]);
  const path = $derived(paths[selection.saved.timing?.path ?? 0] ?? paths[0]);
  const placed = $derived(
    project.state?.builds
      .findLast(({ runId, figures }) => runId === run.id && figures)
      ?.figures?.clocks.find(({ name }) => name === clock),
  );
  const asked = $derived(clocks[chosen].target ?? placed?.target ?? run.settings?.clocks?.['']);
  const typed = kept<number | null | undefined>(
    () => `target of ${run.circuitId} ${clock} ${asked}`,
    () => asked,
  );
  const target = $derived(typed.value);
  /** Without a target, slack is measured from the worst path. */
  const allowed = $derived(target && target > 0 ? 1000 / target : period);
  const slacks = $derived(endpointPeriods.map((needed) => allowed - needed));
</script>

<div class="page stack">
  <Card
    title={clock === undefined ? 'Inputs to outputs' : 'Clock'}
    hint={isRouted ? 'With the routed delays' : 'Estimated before placement'}
  >
    {#snippet actions()}
      {#if clock !== undefined}
        <select
          aria-label="Clock"
          bind:value={() => chosen, (index) => (selection.saved.timing = { clock: index, path: 0 })}
        >
          {#each clocks as each, index (index)}<option value={index}>{each.clock}</option>{/each}
        </select>
        <label class="row small">
          Target in MHz <input type="number" min="0" step="any" placeholder="None" bind:value={typed.value} />
        </label>
      {/if}
    {/snippet}
    <div class="figures row wrap">
      <Figures
        figures={[
          clock === undefined
            ? { label: 'Longest delay', value: nanoseconds(period) }
            : { label: 'Fastest clock', value: megahertz(1000 / period) },
          ...(placed && !isRouted ? [{ label: 'After routing', value: megahertz(placed.megahertz) }] : []),
          ...(target
            ? [
                { label: 'Worst slack', value: nanoseconds(allowed - period) },
                { label: 'Failing', value: count(slacks.filter((slack) => slack < 0).length) },
              ]
            : []),
        ]}
      />
      {#if slacks.length}<SlackHistogram {slacks} />{/if}
    </div>
  </Card>
  {#if path}
    <Card
      flush
      title="Worst paths"
      hint={target
        ? 'One for each endpoint'
        : 'One for each endpoint. Without a target, slack is measured from the worst.'}
    >
      <div class="paths">
        <table aria-label="Worst paths">
          <thead>
            <tr>
              <th class="number">Slack</th><th>Start</th><th>End</th><th class="number">Hops</th><th class="number">
                Period
              </th>
            </tr>
          </thead>
          <tbody>
            {#each paths as each, index (index)}
              <tr
                class={{ selected: each === path }}
                onclick={() => (selection.saved.timing = { clock: chosen, path: index })}
              >
                <td class={['number', { failing: each.period > allowed }]}>
                  <button>{nanoseconds(allowed - each.period)}</button>
                </td>
                <td class="mono clip tail">{graph.name(each.hops[0].signal)}</td>
                <td class="mono clip tail">{endName(graph, each)}</td>
                <td class="number">{each.hops.length}</td>
                <td class="number">{nanoseconds(each.period)}</td>
              </tr>
            {/each}
          </tbody>
        </table>
      </div>
    </Card>
    <Card title="Selected path" hint="Each hop's delay includes the wire to it">
      {#snippet actions()}
        {#if isRouted}<Button small onclick={() => selection.show('chip')}>Show on the chip</Button>{/if}
        <Button small icon={Workflow} onclick={() => inspect(run.id, (explorer) => explorer.showTimingPath(path))}>
          Draw in Netlist
        </Button>
      {/snippet}
      <PathHops id={run.id} {graph} {path} />
    </Card>
  {/if}
</div>

<style>
  select,
  input {
    max-width: 220px;
    height: 26px;
  }
  input {
    width: 80px;
  }
  .figures {
    gap: 12px 32px;
  }
  .paths {
    max-height: 22vh;
    overflow: auto;
  }
  td {
    height: 26px;
  }
  .clip {
    width: 36%;
    max-width: 0;
  }
  .failing {
    color: var(--bad);
  }
</style>
