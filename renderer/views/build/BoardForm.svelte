<script lang="ts">
  import Hammer from '@lucide/svelte/icons/hammer';
  import { call } from '../../api/client.ts';
  import { pickFiles } from '../../api/files.ts';
  import type { CircuitSummary, DeviceInfo } from '../../api/types.ts';
  import { deviceFor } from '../../logic/resources.ts';
  import type { FinishedRun } from '../../logic/runs.ts';
  import { kept } from '../../state/kept.ts';
  import Button from '../../ui/Button.svelte';
  import Card from '../../ui/Card.svelte';
  import ChoiceField from '../../ui/ChoiceField.svelte';
  import NumberField from '../../ui/NumberField.svelte';
  import TextField from '../../ui/TextField.svelte';

  const {
    circuit,
    run,
    devices,
    busy,
  }: { circuit: CircuitSummary; run: FinishedRun; devices: DeviceInfo[]; busy: boolean } = $props();
  const stored = $derived({
    device: (deviceFor(run, circuit.board, devices) ?? devices[0]).name,
    package: circuit.board?.package ?? '',
    pins: circuit.board?.pins ?? '',
  });
  /** What has been typed and not yet saved. Otherwise the form follows the project, also through an undo. */
  const typed = kept<Partial<typeof stored>>(
    () => `board of ${circuit.id} for ${devices[0].family}`,
    () => ({}),
  );
  const form = $derived({ ...stored, ...typed.value });
  const type = (change: Partial<typeof stored>): void => void (typed.value = { ...typed.value, ...change });
  const seed = kept<number | undefined>(
    () => `seed of builds of ${circuit.id}`,
    () => 1,
  );
  const tries = kept<number | undefined>(
    () => `tries of builds of ${circuit.id}`,
    () => 1,
  );
  const extension = $derived(devices[0].constraints);

  async function save(): Promise<void> {
    const board = {
      device: form.device,
      package: form.package.trim() || undefined,
      pins: form.pins.trim() ? form.pins : undefined,
    };
    const saved = JSON.stringify(typed.value);
    await call('setBoard', { circuitId: circuit.id, board });
    if (JSON.stringify(typed.value) === saved) typed.value = {};
  }

  async function loadPins(): Promise<void> {
    const [file] = await pickFiles({ accept: extension });
    if (!file) return;
    type({ pins: await file.text() });
    await save();
  }

  async function onsubmit(event: Event): Promise<void> {
    event.preventDefault();
    await save();
    await call('startBuild', { id: run.id, seed: seed.value, tries: tries.value });
  }
</script>

<Card title="Board" hint="Kept with the circuit">
  <form class="stack" aria-label="Board" {onsubmit} onchange={save}>
    <ChoiceField label="Device" choices={devices} bind:value={() => form.device, (device) => type({ device })} />
    <TextField
      label="Package"
      placeholder={devices[0].picksPins ? 'Default' : 'Needed'}
      bind:value={() => form.package, (name) => type({ package: name })}
    />
    <div class="pair">
      <NumberField label="Seed" min="0" required bind:value={seed.value} />
      <NumberField
        label="Tries"
        min="1"
        max="1000"
        title="Each try after the first mends the critical paths, until the clocks are met"
        required
        bind:value={tries.value}
      />
    </div>
    <TextField
      label="Pin constraints"
      rows={8}
      hint="As in a {extension} file. {devices[0].picksPins
        ? 'Without them the placer picks the pins.'
        : 'Every port needs its pin.'}"
      bind:value={() => form.pins, (pins) => type({ pins })}
    />
    <div class="pair">
      <Button variant="primary" type="submit" icon={Hammer} disabled={busy}>Build</Button>
      <Button onclick={loadPins}>Load {extension}…</Button>
    </div>
  </form>
</Card>

<style>
  form :global(textarea) {
    font: 12px var(--mono);
    white-space: pre;
  }
</style>
