<script lang="ts">
  import type { ExampleSetSummary, HeldBack } from '../../api/types.ts';
  import Field from '../../ui/Field.svelte';

  const PERCENTS = [10, 20, 25, 30, 40];

  interface Props {
    label: string;
    hint: string;
    /** Other sets with the same columns. */
    sets: ExampleSetSummary[];
    value: HeldBack | undefined;
  }

  let { label, hint, sets, value = $bindable() }: Props = $props();
  const choices: { title: string; held?: HeldBack }[] = $derived([
    { title: 'None' },
    ...PERCENTS.map((share) => ({
      title: `Hold back ${share}%`,
      held: { share: share / 100 },
    })),
    ...sets.map(({ id, name }) => ({ title: `The set ${name}`, held: { exampleSetId: id } })),
  ]);
  const chosen = $derived(choices.findIndex(({ held }) => JSON.stringify(held) === JSON.stringify(value)));

  // The set that was chosen may since have been deleted, or be the one to learn from.
  $effect(() => {
    if (chosen < 0) value = undefined;
  });
</script>

<Field {label} {hint}>
  {#snippet children(id)}
    <select {id} bind:value={() => chosen, (index) => (value = choices[index].held)}>
      {#each choices as { title }, index (index)}<option value={index}>{title}</option>{/each}
    </select>
  {/snippet}
</Field>
