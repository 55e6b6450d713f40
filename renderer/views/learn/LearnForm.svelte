<script lang="ts">
  import GraduationCap from '@lucide/svelte/icons/graduation-cap';
  import Layers from '@lucide/svelte/icons/layers';
  import { startLearning } from '../../actions/runs.ts';
  import { call } from '../../api/client.ts';
  import type { ExampleSetSummary } from '../../api/types.ts';
  import { examplesText } from '../../logic/runs.ts';
  import { capitalised, messageOf } from '../../logic/text.ts';
  import { host } from '../../state/host.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import ChoiceField from '../../ui/ChoiceField.svelte';
  import NumberField from '../../ui/NumberField.svelte';
  import HeldBackField from './HeldBackField.svelte';

  const { exampleSet }: { exampleSet: ExampleSetSummary } = $props();
  const { learners } = host.catalogue;
  const settings = selection.saved.learnSettings;
  const sets = $derived(
    project.exampleSets.filter(
      ({ id, inputs, outputs }) =>
        id !== exampleSet.id && inputs === exampleSet.inputs && outputs === exampleSet.outputs,
    ),
  );

  const exampleSetId = $derived(exampleSet.id);
  const counts = $derived.by(() => {
    const { seed, validation, test } = settings;
    return Number.isInteger(seed)
      ? call('countExamples', { exampleSetId, settings: { learner: 'auto', seed, validation, test } })
      : undefined;
  });

  async function onsubmit(event: Event): Promise<void> {
    event.preventDefault();
    await startLearning(exampleSet.id);
  }

  async function tryAll(): Promise<void> {
    await startLearning(
      exampleSet.id,
      learners.map(({ name }) => name),
    );
  }
</script>

<Card title="New run" hint={exampleSet.file}>
  <form class="stack" aria-label="Learning options" {onsubmit}>
    <ChoiceField label="Learner" choices={learners} bind:value={settings.learner} />
    <HeldBackField label="Test examples" hint="Only ever scored" {sets} bind:value={settings.test} />
    <HeldBackField
      label="Validation examples"
      hint="For choosing among models"
      {sets}
      bind:value={settings.validation}
    />
    <p class="muted small" role="status">
      {#await counts then found}{found && examplesText(found)}{:catch error}{capitalised(messageOf(error))}.{/await}
    </p>
    <div class="pair">
      <NumberField label="Gate limit" min="1" placeholder="Default" bind:value={settings.maxGates} />
      <NumberField label="Seed" min="0" required bind:value={settings.seed} />
    </div>
    <div class="pair">
      <Button variant="primary" type="submit" icon={GraduationCap}>Learn</Button>
      <Button icon={Layers} title="One run for each learner" onclick={tryAll}>Try all</Button>
    </div>
  </form>
</Card>
