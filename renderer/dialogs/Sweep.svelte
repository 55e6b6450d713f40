<script lang="ts">
  import { call } from '../api/client.ts';
  import type { Id } from '../api/types.ts';
  import { counted } from '../logic/text.ts';
  import { host } from '../state/host.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import ChipGroup from '../ui/ChipGroup.svelte';
  import ChoiceField from '../ui/ChoiceField.svelte';
  import FormDialog from './FormDialog.svelte';

  const { circuitId }: { circuitId: Id } = $props();
  const { methods, objectives, efforts } = host.catalogue;
  const settings = selection.saved.mapSettings;
  const sweep = $state({
    fabrics: [settings.fabric],
    objectives: objectives.map(({ name }) => name),
    methods: [settings.method],
  });
  const runs = $derived(sweep.fabrics.length * sweep.objectives.length * sweep.methods.length);

  async function submit(): Promise<void> {
    const [first] = await call('startSweep', { circuitId, settings, sweep });
    selection.saved.comparison = 'table';
    selection.chooseRun(first, 'compare');
  }
</script>

<FormDialog title="Sweep" width={560} verb="Queue {counted(runs, 'run')}" ready={runs > 0} {submit}>
  <p class="muted">One run for each combination. The other options are those of the Map form.</p>
  <ChipGroup label="Fabrics" choices={project.fabrics} bind:chosen={sweep.fabrics} />
  <ChipGroup label="Objectives" choices={objectives} bind:chosen={sweep.objectives} />
  <ChipGroup label="Methods" choices={methods} bind:chosen={sweep.methods} />
  <ChoiceField segmented label="Effort" choices={efforts} bind:value={settings.effort} />
</FormDialog>
