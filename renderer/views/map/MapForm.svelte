<script lang="ts">
  import { isDesignFormat } from '../../logic/file-kinds.ts';
  import Layers from '@lucide/svelte/icons/layers';
  import Play from '@lucide/svelte/icons/play';
  import { runCommand } from '../../actions/commands.ts';
  import { keysOf } from '../../actions/shortcuts.ts';
  import { call } from '../../api/client.ts';
  import type { CircuitSummary } from '../../api/types.ts';
  import { host } from '../../state/host.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import Checkbox from '../../ui/Checkbox.svelte';
  import ChoiceField from '../../ui/ChoiceField.svelte';
  import NumberField from '../../ui/NumberField.svelte';
  import InferenceOptions from './InferenceOptions.svelte';
  import ScriptField from './ScriptField.svelte';
  import VendorOptions from './VendorOptions.svelte';

  const { circuit }: { circuit: CircuitSummary } = $props();
  const { methods, objectives, efforts, defaults } = host.catalogue;
  const settings = selection.saved.mapSettings;
  const ownFabric = $derived(project.state?.fabrics.some(({ name }) => name === settings.fabric));
  // An option that is in force is never hidden.
  const more = ['script', 'infer', 'maxDepth', 'time', 'seed', 'ignoreDontCares', 'reachable', 'verify'] as const;
  let open = $state(more.some((option) => settings[option] !== defaults[option]));
  $effect(() => {
    if (settings.script !== undefined) open = true;
  });

  async function removeFabric(): Promise<void> {
    await call('removeFabric', { name: settings.fabric });
    settings.fabric = defaults.fabric;
  }

  function onsubmit(event: Event): void {
    event.preventDefault();
    runCommand('map');
  }
</script>

<Card title="New run">
  <form class="stack" aria-label="Map options" {onsubmit}>
    <ChoiceField label="Fabric" choices={project.fabrics} bind:value={settings.fabric} />
    <ChoiceField segmented label="Objective" choices={objectives} bind:value={settings.objective} />
    <ChoiceField segmented label="Effort" choices={efforts} bind:value={settings.effort} />
    <ChoiceField label="Method" choices={methods} bind:value={settings.method} />
    <VendorOptions />
    <details bind:open>
      <summary class="muted">More options</summary>
      <div class="stack">
        <div class="pair">
          <NumberField label="Depth limit" min="1" placeholder="None" bind:value={settings.maxDepth} />
          <NumberField label="Seed" min="0" required bind:value={settings.seed} />
        </div>
        <NumberField
          label="Search time in seconds"
          min="0.1"
          step="any"
          placeholder="As the effort takes"
          bind:value={settings.time}
        />
        {#if isDesignFormat(circuit.figures?.format) && host.catalogue.devices.some(({ family }) => family === settings.fabric)}<InferenceOptions
          />{/if}
        <ScriptField bind:script={settings.script} />
        <Checkbox
          label="Ignore don't cares"
          hint="Reads each as the value that the file lists"
          bind:checked={settings.ignoreDontCares}
        />
        {#if circuit.figures?.latches || settings.reachable}
          <Checkbox label="Unreachable states are don't cares" bind:checked={settings.reachable} />
        {/if}
        <Checkbox label="Prove the result" bind:checked={settings.verify} />
        <div class="row">
          <Button small onclick={() => runCommand('import-fabric')}>Add a fabric from JSON…</Button>
          {#if ownFabric}<Button small variant="quiet" onclick={removeFabric}>Remove</Button>{/if}
        </div>
      </div>
    </details>
    <div class="pair">
      <Button variant="primary" type="submit" icon={Play} title={keysOf('map')}>Map</Button>
      <Button icon={Layers} title={keysOf('sweep')} onclick={() => runCommand('sweep')}>Sweep…</Button>
    </div>
  </form>
</Card>

<style>
  summary {
    cursor: pointer;
  }
  details > div {
    gap: 10px;
    margin: 10px 0 4px;
  }
</style>
