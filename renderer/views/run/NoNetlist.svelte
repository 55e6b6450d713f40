<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Workflow from '@lucide/svelte/icons/workflow';
  import { runCommand } from '../../actions/commands.ts';
  import { problemText } from '../../logic/text.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Empty from '../../ui/Empty.svelte';
  import Unreadable from '../circuit/Unreadable.svelte';
  import { standingOf } from './standing.ts';

  const { run, circuit, exampleSet } = $derived(selection);
</script>

{#if run}
  {@const { icon, title, text } = standingOf(run)}
  <Empty {icon} title="{title}: {run.name}" text={run.problem ? problemText(run.problem) : text}>
    <Button onclick={() => selection.show('map')}>Show the run</Button>
  </Empty>
{:else if circuit?.problem}
  <Unreadable problem={circuit.problem} />
{:else}
  <Empty
    icon={Workflow}
    title="No netlist yet"
    text="Each run makes a netlist that you can inspect, compare and export."
  >
    <Button variant="primary" icon={Play} onclick={() => runCommand('map')}>
      {exampleSet ? 'Learn now' : 'Map now'}
    </Button>
  </Empty>
{/if}
