<script lang="ts">
  import Field from './Field.svelte';

  interface Props {
    label: string;
    value: string;
    hint?: string;
    placeholder?: string;
    required?: boolean;
    /** With it, the text may have several lines. */
    rows?: number;
  }

  let { label, value = $bindable(), hint, rows, ...rest }: Props = $props();
</script>

<Field {label} {hint}>
  {#snippet children(id)}
    {#if rows}
      <textarea {id} {rows} {...rest} bind:value></textarea>
    {:else}
      <input {id} autocomplete="off" spellcheck="false" {...rest} bind:value />
    {/if}
  {/snippet}
</Field>
