<script lang="ts" generics="Name extends string">
  import Field from './Field.svelte';
  import Segmented from './Segmented.svelte';

  interface Props {
    label: string;
    /** One of the engine's tables. */
    choices: readonly { name: Name; summary: string }[];
    value: Name;
    segmented?: boolean;
  }

  let { label, choices, value = $bindable(), segmented = false }: Props = $props();
</script>

<Field {label} hint={choices.find(({ name }) => name === value)?.summary}>
  {#snippet children(id)}
    {#if segmented}
      <Segmented {label} {choices} bind:value />
    {:else}
      <select {id} bind:value>
        {#each choices as { name, summary } (name)}<option value={name} title={summary}>{name}</option>{/each}
      </select>
    {/if}
  {/snippet}
</Field>
