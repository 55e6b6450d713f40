<script lang="ts">
  import { host } from '../../state/host.svelte.ts';
  import Field from '../../ui/Field.svelte';

  let { script = $bindable() }: { script: string | undefined } = $props();

  function append(field: HTMLSelectElement): void {
    script = [script?.replace(/[\s;]+$/, ''), field.value].filter(Boolean).join('; ');
    field.value = '';
  }
</script>

<Field label="Script" hint="Passes to run in place of the search, as in: bound-set; resubstitute moves=1e6; exact">
  {#snippet children(id)}
    <textarea
      {id}
      class="mono"
      rows="3"
      spellcheck="false"
      placeholder="None"
      bind:value={() => script ?? '', (text) => (script = text.trim() ? text : undefined)}></textarea>
    <select aria-label="Add a pass" onchange={({ currentTarget }) => append(currentTarget)}>
      <option value="">Add a pass…</option>
      {#each host.catalogue.passes as { name, summary, parameters } (name)}
        <option value={name} title="{summary}. Parameters: {parameters.join(', ') || 'none of its own'}">{name}</option>
      {/each}
    </select>
  {/snippet}
</Field>
