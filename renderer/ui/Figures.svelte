<script lang="ts">
  const { figures }: { figures: { label: string; value: string }[] } = $props();
</script>

<dl>
  {#each figures as { label, value }, at (at)}
    <div>
      <dt class="muted small">{label}</dt>
      <dd>{value}</dd>
    </div>
  {/each}
</dl>

<style>
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 10px 32px;
  }
  dd {
    font-size: 20px;
    font-weight: 600;

    letter-spacing: -0.02em;
    line-height: 1.3;
  }
</style>
