<script lang="ts">
  import CircleStop from '@lucide/svelte/icons/circle-stop';
  import Hammer from '@lucide/svelte/icons/hammer';
  import { call } from '../../api/client.ts';
  import type { CircuitSummary } from '../../api/types.ts';
  import { capitalised } from '../../logic/text.ts';
  import { host } from '../../state/host.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Empty from '../../ui/Empty.svelte';
  import Meter from '../../ui/Meter.svelte';
  import Spinner from '../../ui/Spinner.svelte';
  import RunPage from '../run/RunPage.svelte';
  import SourceWarnings from '../run/SourceWarnings.svelte';
  import BoardForm from './BoardForm.svelte';
  import BuildCard from './BuildCard.svelte';
  import { buildsOf } from './builds.ts';
  import ToolsForm from './ToolsForm.svelte';
  import TriesPlot from './TriesPlot.svelte';

  const { circuit }: { circuit: CircuitSummary } = $props();
</script>

<RunPage>
  {#snippet children(run, id)}
    {@const devices = host.catalogue.devices.filter(
      ({ family }) => family === (run.settings?.fabric ?? run.figures.fabric),
    )}
    {@const progress = project.state?.building.find(({ runId }) => runId === id)}
    {@const builds = buildsOf(id)}
    {#if devices.length}
      <div class="page form-and-results">
        <div class="stack">
          {#key devices[0].family}<BoardForm {circuit} {run} {devices} busy={!!progress} />{/key}
          <ToolsForm />
        </div>
        <div class="stack">
          <SourceWarnings {run} />
          {#if progress}
            <Card title="Building">
              {#snippet actions()}<Button small icon={CircleStop} onclick={() => call('stopBuild', { id })}>
                  Stop
                </Button>{/snippet}
              <Meter role="progressbar" label="Progress of the build" value={progress.fraction} />
              <p class="row">
                <Spinner />{progress.mostTries > 1
                  ? `Try ${Math.min(progress.tries.length + 1, progress.mostTries)} of ${progress.mostTries}: ${progress.stage}`
                  : capitalised(progress.stage)}
              </p>
              {#if progress.mostTries > 1}<TriesPlot tries={progress.tries} most={progress.mostTries} />{/if}
            </Card>
          {/if}
          {#each builds as build (build.id)}
            <BuildCard {build} />
          {:else}
            {#if !progress}<Empty
                icon={Hammer}
                title="Not built yet"
                text="Build places and routes this run with the family's nextpnr, and packs its bitstream."
              />{/if}
          {/each}
        </div>
      </div>
    {:else}
      <Empty
        icon={Hammer}
        title="This fabric has no chip"
        text="Map to ice40, ecp5, xilinx7 or gowin to build a bitstream."
      />
    {/if}
  {/snippet}
</RunPage>
