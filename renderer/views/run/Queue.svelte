<script lang="ts">
  import CircleStop from '@lucide/svelte/icons/circle-stop';
  import { stopRuns } from '../../actions/runs.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Meter from '../../ui/Meter.svelte';
  import RunIcon from './RunIcon.svelte';
</script>

{#if project.activeRuns.some((run) => run !== selection.run)}
  <Card title="Queue">
    <ul class="stack">
      {#each project.activeRuns as run (run.id)}
        <li class="row">
          <RunIcon {run} />
          <button class="grow stack" onclick={() => selection.chooseRun(run.id)}>
            <span class="clip">{run.name}</span>
            <Meter label="Progress of {run.name}" value={project.progress.get(run.id)?.fraction ?? 0} />
          </button>
          <Button small variant="quiet" icon={CircleStop} label="Stop {run.name}" onclick={() => stopRuns([run])} />
        </li>
      {/each}
    </ul>
  </Card>
{/if}

<style>
  button {
    align-items: stretch;
    gap: 3px;
  }
</style>
