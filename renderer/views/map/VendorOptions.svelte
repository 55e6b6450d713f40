<script lang="ts">
  import { host } from '../../state/host.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import ChoiceField from '../../ui/ChoiceField.svelte';
  import NumberField from '../../ui/NumberField.svelte';

  const ANY = { name: 'any', summary: '' };
  const settings = selection.saved.mapSettings;
  const devices = $derived(host.catalogue.devices.filter(({ family }) => family === settings.fabric));
  const grades = $derived(devices.find(({ name }) => name === settings.device)?.speedGrades ?? []);

  // What was set for another fabric does not hold for this one.
  $effect(() => {
    if (!devices.some(({ name }) => name === settings.device)) settings.device = undefined;
    if (!grades.some((grade) => grade === settings.speed)) settings.speed = undefined;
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
      placeholder={selection.circuit?.board?.pins ? "The board's" : 'None'}
      bind:value={() => settings.clocks?.[''], (target) => (settings.clocks = target ? { '': target } : undefined)}
    />
    {#if grades.length > 1}
      <ChoiceField
        label="Speed grade"
        choices={grades.map((grade) => ({ name: String(grade), summary: '' }))}
        bind:value={() => String(settings.speed ?? grades[0]), (grade) => (settings.speed = Number(grade))}
      />
    {/if}
  </div>
{/if}
