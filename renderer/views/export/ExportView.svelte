<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { exportCircuit, exportReport, exportRun } from '../../actions/exports.ts';
  import { sortedBy } from '../../logic/sorting.ts';
  import { host } from '../../state/host.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Tile from '../../ui/Tile.svelte';
  import CellCounts from '../run/CellCounts.svelte';
  import NoNetlist from '../run/NoNetlist.svelte';
  import RunFigures from '../run/RunFigures.svelte';
  import RunSelect from '../run/RunSelect.svelte';
  import RunStanding from '../run/RunStanding.svelte';

  /** The formats that carry a netlist on into a build come first. Any other follows in the engine's order. */
  const USES: Record<string, string | undefined> = {
    verilog: 'in place of the source module',
    json: 'for nextpnr',
    blif: 'for VPR and ABC',
  };

  const { run, circuit } = $derived(selection);
  const { formats } = host.catalogue;
  const netlistFormats = sortedBy(
    formats.filter(({ writesNetlist }) => writesNetlist),
    ({ name }) => USES[name] && Object.keys(USES).indexOf(name),
    false,
  );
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
      {#if run.figures.proof === 'different'}<p class="muted">A wrong netlist is not exported.</p>{:else}<ul
          class="tiles"
          aria-label="Formats for the netlist"
        >
          {#each netlistFormats as { name, summary, extensions } (name)}
            {@const text = USES[name] ? `${extensions[0]}, ${USES[name]}` : extensions[0]}
            <li>
              <Tile
                icon={Download}
                title={summary}
                label="Export netlist as {name}"
                {text}
                onclick={() => exportRun(run.id, name)}
              />
            </li>
          {/each}
        </ul>{/if}
    {:else}
      <NoNetlist />
    {/if}
  </Card>
  {#if run?.figures}
    <Card title="Report" hint="One HTML file with the run's figures, area, timing and command line">
      <div class="row"><Button icon={Download} onclick={() => exportReport(run.id)}>Export report</Button></div>
    </Card>
  {/if}
  {#if circuit?.figures}
    <Card
      title="Circuit"
      hint="The specification before mapping. Caremap warns where a format cannot hold its don't cares."
    >
      <div class="row wrap">
        {#each formats.filter(({ writesCircuit }) => writesCircuit) as { name, summary } (name)}
          <Button icon={Download} label="Export circuit as {name}" onclick={() => exportCircuit(circuit.id, name)}>
            {summary}
          </Button>
        {/each}
      </div>
    </Card>
  {/if}
</div>
