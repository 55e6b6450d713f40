<script lang="ts">
  import { call } from '../../api/client.ts';
  import { host } from '../../state/host.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Card from '../../ui/Card.svelte';
  import CellCounts from '../run/CellCounts.svelte';
  import NoNetlist from '../run/NoNetlist.svelte';
  import RunFigures from '../run/RunFigures.svelte';
  import RunSelect from '../run/RunSelect.svelte';
  import RunStanding from '../run/RunStanding.svelte';
  import FormatList from './FormatList.svelte';

  const { run, circuit } = $derived(selection);
  const { formats } = host.catalogue;
</script>

<div class="page stack">
  <Card title="Netlist">
    {#snippet actions()}
      {#if run?.figures}<RunSelect
          label="Run to export"
          value={run.id}
          onchange={(id) => selection.chooseRun(id)}
        />{/if}
    {/snippet}
    {#if run?.figures}
      <RunFigures figures={run.figures} />
      <CellCounts counts={run.figures.cellCounts} />
      <RunStanding {run} />
      <FormatList
        what="netlist"
        formats={formats.filter(({ writesNetlist }) => writesNetlist)}
        write={(format) => call('exportRun', { id: run.id, format })}
      />
    {:else}
      <NoNetlist />
    {/if}
  </Card>
  {#if circuit?.figures}
    <Card
      title="Circuit"
      hint="The specification before mapping. Caremap warns where a format cannot hold its don't cares."
    >
      <FormatList
        what="circuit"
        formats={formats.filter(({ writesCircuit }) => writesCircuit)}
        write={(format) => call('exportCircuit', { id: circuit.id, format })}
      />
    </Card>
  {/if}
</div>
