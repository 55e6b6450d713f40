<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import Field from './Field.svelte';

  interface Props extends HTMLInputAttributes {
    label: string;
    value: number | undefined;
  }

  let { label, value = $bindable(), ...rest }: Props = $props();
</script>

<Field {label}>
  {#snippet children(id)}
    <input {id} type="number" {...rest} bind:value={() => value, (typed) => (value = typed ?? undefined)} />
  {/snippet}
</Field>
