<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Download from '@lucide/svelte/icons/download';
  import StepBack from '@lucide/svelte/icons/step-back';
  import StepForward from '@lucide/svelte/icons/step-forward';
  import Workflow from '@lucide/svelte/icons/workflow';
  import { download } from '../../api/files.ts';
  import type { Id, SimulationModel } from '../../api/types.ts';
  import {
    type Bench,
    type Drive,
    firstDifference,
    Replay,
    stimulusOf,
    TICKS,
    unknownAtStart,
  } from '../../logic/bench.ts';
  import type { Radix } from '../../logic/buses.ts';
  import { X } from '../../logic/simulator.ts';
  import { count, counted } from '../../logic/text.ts';
  import { vcdText } from '../../logic/vcd.ts';
  import { usualRows, type WaveRow, waveRows } from '../../logic/wave-rows.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Checkbox from '../../ui/Checkbox.svelte';
  import Notice from '../../ui/Notice.svelte';
  import Suggest from '../../ui/Suggest.svelte';
  import { inspect } from '../netlist/explorers.ts';
  import { type Models, type Waves, wavesOf } from './models.ts';
  import Unmodelled from './Unmodelled.svelte';
  import WaveTable from './WaveTable.svelte';

  const MOST_CYCLES = 10_000;
  const SLICE_MS = 150;
  const MOST_SUGGESTIONS = 12;
  const RADICES: Record<Radix, string> = {
    hex: 'Hexadecimal',
    unsigned: 'Decimal',
    signed: 'Signed',
    binary: 'Binary',
  };

  const { id, name, models }: { id: Id; name: string; models: Models } = $props();
  const { source, netlist } = $derived(models);
  const waves = wavesOf(() => id);
  const { radix } = $derived(waves.value);
  // Through their texts, so that a move of the cursor is no reason to simulate again.
  const benchText = $derived(JSON.stringify(waves.value.bench));
  const bench: Bench = $derived(JSON.parse(benchText));
  const shownText = $derived(JSON.stringify(waves.value.shown ?? null));
  const ticks = $derived(TICKS * bench.cycles);
  const cursor = $derived(Math.min(waves.value.cursor, ticks - 1));

  const all = $derived(waveRows(source ? [source, netlist] : [netlist]));
  const byLabel = $derived(new Map(all.map((row) => [row.label, row])));
  const rows: WaveRow[] = $derived(
    (JSON.parse(shownText) as string[] | null)?.flatMap((label) => byLabel.get(label) ?? []) ?? usualRows(all),
  );
  const buses = $derived(all.flatMap(({ driven }) => driven ?? []));
  const stimulus = $derived(stimulusOf(bench, buses));
  const replayOf = (model: SimulationModel, recorded?: string[]): Replay =>
    new Replay(model, netlist, bench, buses, stimulus, recorded);
  /** A port that goes both ways is among the inputs. */
  const ports = $derived(all.flatMap(({ kind, names }) => (kind === 'input' || kind === 'output' ? names : [])));
  const replays = $derived.by(() => {
    const recorded = [...new Set([...ports, ...rows.flatMap(({ names }) => names)])];
    return [source, netlist].map((model) => model && replayOf(model, recorded));
  });
  /** How many ticks have been simulated. A long simulation goes on between two frames, so that the page stays alive. */
  let progress = $derived({ done: advanced(0) });
  const { done } = $derived(progress);
  const [wanted, given] = $derived(
    replays.map((replay) => ({
      traces: new Map(progress.done > 0 ? replay?.traces : []),
      hasOscillated: replay?.simulator.hasOscillated,
    })),
  );
  const difference = $derived(firstDifference(wanted.traces, given.traces, ports));
  const inner = $derived(
    firstDifference(
      wanted.traces,
      given.traces,
      rows.flatMap(({ names }) => names),
    ),
  );
  const doubt = $derived(
    firstDifference(wanted.traces, given.traces, netlist.outputs, (ours, theirs) => ours !== X && theirs === X),
  );
  const isKnown = $derived(netlist.outputs.some((output) => wanted.traces.get(output)?.some((value) => value !== X)));
  const unknown = $derived(source ? unknownAtStart(source).length : 0);

  $effect(() => {
    const from = progress.done;
    const timer = from < ticks ? setTimeout(() => (progress = { done: advanced(from) })) : undefined;
    return () => clearTimeout(timer);
  });

  function advanced(from: number): number {
    const deadline = performance.now() + SLICE_MS;
    do for (const replay of replays) replay?.runTo(from);
    while (++from < ticks && performance.now() < deadline);
    return from;
  }

  function change(changes: Partial<Waves>): void {
    waves.value = { ...waves.value, ...changes };
  }

  const changeBench = (changes: Partial<Bench>): void => change({ bench: { ...bench, ...changes } });
  const drive = (label: string, one: Drive): void => changeBench({ drives: { ...bench.drives, [label]: one } });
  const show = (some: WaveRow[]): void => change({ shown: [...new Set(some.map(({ label }) => label))] });

  /** A step past the end makes the simulation longer. */
  function moveTo(tick: number): void {
    if (tick >= ticks && bench.cycles < MOST_CYCLES)
      changeBench({ cycles: Math.min(MOST_CYCLES, Math.max(2 * bench.cycles, Math.floor(tick / TICKS) + 1)) });
    change({ cursor: Math.max(0, Math.min(ticks - 1, tick)) });
  }

  function goTo({ name: bit, tick }: { name: string; tick: number }): void {
    show([...rows, ...all.filter(({ names }) => names.includes(bit))]);
    moveTo(tick);
  }

  function suggestions(text: string): WaveRow[] {
    const found = all.filter((row) => row.label.toLowerCase().includes(text.toLowerCase()) && !rows.includes(row));
    return found.sort((a, b) => a.label.length - b.label.length).slice(0, MOST_SUGGESTIONS);
  }

  function save(): void {
    const text = vcdText({ ...(source && { source: wanted.traces }), netlist: given.traces }, rows, ticks);
    download(`${selection.circuit?.name ?? 'learned'}-${name}.vcd`.replace(/[\s,'≤]+/g, '-'), new Blob([text]));
  }
</script>

<div class="toolbar">
  <Suggest
    label="Add a signal"
    placeholder="Add a signal"
    none="No other signal has that name."
    suggest={suggestions}
    onpick={(row) => show([...rows, row])}
  >
    {#snippet children({ label, kind })}<span class="mono clip tail grow">{label}</span><span class="muted small">
        {kind}
      </span>{/snippet}
  </Suggest>
  <Button icon={StepBack} label="Previous cycle" disabled={cursor === 0} onclick={() => moveTo(cursor - TICKS)} />
  <Button icon={StepForward} label="Next cycle" onclick={() => moveTo(cursor + TICKS)} />
  <label class="row small">
    Cycle
    <input
      type="number"
      min="0"
      max={MOST_CYCLES - 1}
      value={Math.floor(cursor / TICKS)}
      onchange={({ currentTarget }) =>
        currentTarget.reportValidity() && moveTo(TICKS * (currentTarget.valueAsNumber || 0))}
    />
  </label>
  <label class="row small">
    of
    <input
      type="number"
      aria-label="Cycles"
      required
      min="1"
      max={MOST_CYCLES}
      value={bench.cycles}
      onchange={({ currentTarget }) =>
        currentTarget.reportValidity() && changeBench({ cycles: currentTarget.valueAsNumber })}
    />
  </label>
  <select aria-label="Radix" bind:value={() => radix, (chosen) => change({ radix: chosen })}>
    {#each Object.entries(RADICES) as [value, title] (value)}<option {value}>{title}</option>{/each}
  </select>
  <span class="grow"></span>
  <Button
    icon={Workflow}
    label="Show this moment in Netlist"
    onclick={() => inspect(id, (explorer) => explorer.showValues(replayOf(netlist).runTo(cursor)))}
  />
  <Button icon={Download} disabled={done < ticks} onclick={save}>Save VCD</Button>
</div>
<div class="remarks stack">
  {#if done < ticks}
    <Notice tone="blue">Simulating cycle {count(Math.floor(done / TICKS))} of {count(bench.cycles)}…</Notice>
  {:else if difference}
    <Notice tone="bad">
      The netlist differs from the source at <span class="mono">{difference.name}</span>, first in
      <button class="link" onclick={() => goTo(difference)}>cycle {Math.floor(difference.tick / TICKS)}</button>.
    </Notice>
  {:else if doubt}
    <Notice tone="warn">
      The source knows <span class="mono">{doubt.name}</span> in
      <button class="link" onclick={() => goTo(doubt)}>cycle {Math.floor(doubt.tick / TICKS)}</button>, and the
      simulation of the netlist does not. Where both know an output, they agree.
    </Notice>
  {:else if source && isKnown}
    <Notice tone="good" icon={Check}>
      The outputs agree in {bench.cycles === 1 ? 'this cycle' : `all ${counted(bench.cycles, 'cycle')}`}, wherever the
      source does not give x.
    </Notice>
  {:else if source && netlist.outputs.length}
    <Notice tone="warn">The source's outputs are x throughout, so there is nothing to compare.</Notice>
  {/if}
  {#if inner && !difference}
    <Notice tone="warn">
      <span class="mono">{inner.name}</span> differs in
      <button class="link" onclick={() => goTo(inner)}>cycle {Math.floor(inner.tick / TICKS)}</button>. A signal inside
      the netlist may do that while no output depends on it.
    </Notice>
  {/if}
  {#if bench.start}
    <Notice tone="blue">
      The registers start as a counterexample has them. The proof does not ask whether the design can get there.
      <button class="link" onclick={() => changeBench({ start: undefined, drives: {} })}>Start from power-up</button>
    </Notice>
  {/if}
  <Unmodelled inputs={buses.map(({ input }) => input)} />
  {#if wanted.hasOscillated || given.hasOscillated}<Notice tone="warn">
      A loop never comes to rest, so its signals are x.
    </Notice>{/if}
  {#if unknown && !bench.start}
    <span class="small">
      <Checkbox
        label="Start the source's {counted(unknown, 'bit')} without an initial value as the netlist does, and not at x"
        bind:checked={() => bench.startsAsNetlist ?? false, (startsAsNetlist) => changeBench({ startsAsNetlist })}
      />
    </span>
  {/if}
</div>
<WaveTable
  {rows}
  {bench}
  {radix}
  {cursor}
  {stimulus}
  source={source && wanted.traces}
  netlist={given.traces}
  onmove={moveTo}
  ondrive={drive}
  onremove={(gone) => show(rows.filter((row) => row !== gone))}
/>

<style>
  input {
    width: 68px;
    padding-right: 2px;
  }
  .remarks {
    flex: none;
    gap: 6px;
    max-height: 30%;
    padding: 8px 16px;
    overflow: auto;
  }
</style>
