<script lang="ts">
  import { host } from '../../state/host.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Checkbox from '../../ui/Checkbox.svelte';
  import ChoiceField from '../../ui/ChoiceField.svelte';
  import NumberField from '../../ui/NumberField.svelte';

  const ANY = { name: 'any', summary: '' };
  const INFERENCES = [
    { name: 'blockRam', label: 'Block RAM', usual: true },
    { name: 'lutRam', label: 'LUT RAM', usual: true },
    { name: 'carry', label: 'Carry chains', usual: true },
    { name: 'dsp', label: 'DSP blocks', usual: false },
    { name: 'fsm', label: 'Recode states', usual: true },
    { name: 'merge', label: 'Merge flip-flops', usual: true },
  ] as const;

  const { verilog }: { verilog: boolean } = $props();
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
  {#if verilog}
    <div class="pair infer">
      {#each INFERENCES as { name, label, usual } (name)}
        <Checkbox
          {label}
          bind:checked={
            () => settings.infer?.[name] ?? usual, (on) => (settings.infer = { ...settings.infer, [name]: on })
          }
        />
      {/each}
    </div>
  {/if}
{/if}

<style>
  .infer {
    gap: 4px 8px;
  }
</style>
