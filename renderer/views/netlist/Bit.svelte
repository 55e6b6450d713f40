<script lang="ts">
  const { value }: { value: number } = $props();
</script>

<span class={['mono', { high: value }]}>{value}</span>

<style>
  span {
    flex: none;
    width: 20px;
    border-radius: 4px;
    background: var(--hover);
    color: var(--muted);
    line-height: 18px;
    text-align: center;
  }
  .high {
    background: var(--good);
    color: var(--surface);
    font-weight: 700;
  }
</style>
