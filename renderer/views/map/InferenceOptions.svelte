<script lang="ts">
  import { host } from '../../state/host.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Checkbox from '../../ui/Checkbox.svelte';

  const settings = selection.saved.mapSettings;
  const device = $derived(host.catalogue.devices.find(({ name }) => name === settings.device));
  const usesDsp = $derived(device ? device.dspBlocks > 0 : host.catalogue.dspFabrics.includes(settings.fabric));

  const inferences = $derived([
    { name: 'blockRam', label: 'Block RAM', usual: true },
    { name: 'lutRam', label: 'LUT RAM', usual: true },
    { name: 'carry', label: 'Carry chains', usual: true },
    { name: 'dsp', label: 'DSP blocks', usual: usesDsp },
    { name: 'fsm', label: 'Recode states', usual: true },
    { name: 'merge', label: 'Merge flip-flops', usual: true },
    ...(device?.sprams ? ([{ name: 'spram', label: 'SPRAM', usual: true }] as const) : []),
  ] as const);

  /** Only what differs from the usual is kept. */
  function set(name: string, on: boolean): void {
    const wanted: Record<string, boolean | undefined> = { ...settings.infer, [name]: on };
    const unusual = inferences.filter((each) => wanted[each.name] === !each.usual);
    settings.infer = unusual.length ? Object.fromEntries(unusual.map((each) => [each.name, !each.usual])) : undefined;
  }
</script>

<div class="pair">
  {#each inferences as { name, label, usual } (name)}
    <Checkbox {label} bind:checked={() => settings.infer?.[name] ?? usual, (on) => set(name, on)} />
  {/each}
</div>

<style>
  div {
    gap: 4px 8px;
  }
</style>
