<script lang="ts">
  /** A fact without a value is left out. */
  const { facts }: { facts: [label: string, value: string | number | undefined][] } = $props();
</script>

<dl>
  {#each facts as [label, value], index (index)}
    {#if value !== undefined}
      <dt class="muted">{label}</dt>
      <dd>{value}</dd>
    {/if}
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 5px 16px;
  }
  dd {
    text-align: right;
    overflow-wrap: anywhere;
  }
</style>
