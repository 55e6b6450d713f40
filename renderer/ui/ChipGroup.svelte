<script lang="ts">
  import type { Choice } from '../api/types.ts';

  let { label, choices, chosen = $bindable() }: { label: string; choices: Choice[]; chosen: string[] } = $props();
  const all = $derived(chosen.length === choices.length);
</script>

<div role="group" aria-label={label}>
  <div class="row small">
    <h3 class="grow">{label}</h3>
    <button type="button" class="link" onclick={() => (chosen = all ? [] : choices.map(({ name }) => name))}>
      {all ? 'None' : 'All'}
    </button>
  </div>
  <div class="chips row wrap">
    {#each choices as { name, summary } (name)}
      <label class={['row', { on: chosen.includes(name) }]} title={summary}>
        <input type="checkbox" value={name} bind:group={chosen} />{name}
      </label>
    {/each}
  </div>
</div>

<style>
  h3 {
    font-size: 12px;
    font-weight: 540;
  }
  .chips {
    gap: 6px;
    margin-top: 5px;
  }
  label {
    gap: 6px;
    height: 28px;
    padding: 0 10px 0 8px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    cursor: pointer;
  }
  .on {
    border-color: var(--accent);
    background: var(--accent-soft);
  }
</style>
