<script lang="ts">
  import { host } from '../../state/host.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import ChoiceField from '../../ui/ChoiceField.svelte';
  import NumberField from '../../ui/NumberField.svelte';

  const ANY = { name: 'any', summary: '' };
  const settings = selection.saved.mapSettings;
  const devices = $derived(host.catalogue.devices.filter(({ family }) => family === settings.fabric));

  // What was set for another fabric does not hold for this one.
  $effect(() => {
    if (!devices.some(({ name }) => name === settings.device)) settings.device = undefined;
    if (devices.length === 0) settings.clocks = undefined;
  });
</script>

{#if devices.length}
  <div class="pair">
    <ChoiceField
      label="Device"
      choices={[ANY, ...devices]}
      bind:value={() => settings.device ?? ANY.name, (name) => (settings.device = name === ANY.name ? undefined : name)}
    />
    <NumberField
      label="Clock in MHz"
      min="0.001"
      step="any"
      placeholder="None"
      bind:value={() => settings.clocks?.[''], (target) => (settings.clocks = target ? { '': target } : undefined)}
    />
  </div>
{/if}
