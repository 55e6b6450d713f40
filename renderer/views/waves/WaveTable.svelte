<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { untrack } from 'svelte';
  import { type Bench, differ, type Drive, driveOf, TICKS, type Traces } from '../../logic/bench.ts';
  import { type Radix, valueText } from '../../logic/buses.ts';
  import type { WaveRow } from '../../logic/wave-rows.ts';
  import { kept } from '../../state/kept.ts';
  import Button from '../../ui/Button.svelte';
  import DriveField from './DriveField.svelte';
  import Trace from './Trace.svelte';

  /** In pixels: the columns before the traces, a tick at the least and the most, and the room for a cycle's number. */
  const HEAD = 340;
  const [NARROWEST, WIDEST] = [0.75, 96];
  const MARK = 40;

  interface Props {
    rows: WaveRow[];
    bench: Bench;
    radix: Radix;
    /** A tick. */
    cursor: number;
    stimulus: Traces;
    source?: Traces;
    netlist: Traces;
    onmove: (tick: number) => void;
    ondrive: (label: string, drive: Drive) => void;
    onremove: (row: WaveRow) => void;
  }

  const { rows, bench, radix, cursor, stimulus, source, netlist, onmove, ondrive, onremove }: Props = $props();
  const zoom = kept(
    () => 'width of a tick',
    () => 24,
  );
  const scale = $derived(zoom.value);
  const ticks = $derived(TICKS * bench.cycles);
  let [scrolled, width] = $state([0, 0]);
  /** Only the ticks in view are drawn. */
  const window = $derived({
    first: Math.min(ticks, Math.floor(scrolled / scale)),
    end: Math.min(ticks, Math.ceil((scrolled + width - HEAD) / scale)),
    scale,
  });
  const cyclesPerMark = $derived([1, 2, 5, 10, 20, 50].find((step) => step * TICKS * scale >= MARK) ?? 100);
  const marks = $derived.by(() => {
    const [step, found] = [TICKS * cyclesPerMark, [] as number[]];
    for (let tick = step * Math.floor(window.first / step); tick < window.end; tick += step) found.push(tick);
    return found;
  });

  const bitsAt = (traces: Traces, { names }: WaveRow, tick: number): (number | undefined)[] =>
    names.map((name) => traces.get(name)?.[tick]);
  const differsAt = (row: WaveRow, tick: number): boolean =>
    row.names.some((name) => differ(source?.get(name)?.[tick], netlist.get(name)?.[tick]));

  /** An input has one trace, unless a design drives it too. */
  function sidesOf(row: WaveRow): { title: string; traces: Traces }[] {
    const sides = [...(source ? [{ title: 'source', traces: source }] : []), { title: 'netlist', traces: netlist }];
    const isAsDriven = (name: string): boolean =>
      sides.every(
        ({ traces }) => traces.get(name)?.every((value, tick) => value === stimulus.get(name)?.[tick]) ?? true,
      );
    const input = { title: 'input', traces: stimulus };
    return !row.driven ? sides : row.names.every(isAsDriven) ? [input] : [input, ...sides];
  }

  function keepCursorInView(scroller: HTMLElement): void {
    const [at, room] = [cursor * scale, untrack(() => width) - HEAD];
    if (room > 0 && (at < scroller.scrollLeft || at + scale > scroller.scrollLeft + room))
      scroller.scrollLeft = at - room / 2;
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowLeft: -1, ArrowRight: 1, Home: -cursor, End: ticks - 1 - cursor }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    onmove(cursor + step);
  }
</script>

<div
  class="scroller"
  bind:clientWidth={width}
  onscroll={({ currentTarget }) => (scrolled = currentTarget.scrollLeft)}
  {@attach keepCursorInView}
>
  <div class="sheet" style:width="{HEAD + ticks * scale}px" style:--head="{HEAD}px">
    <div class="ruler line">
      <div class="head row">
        <span class="caption grow">Cycle {Math.floor(cursor / TICKS)}, {cursor % TICKS ? 'second' : 'first'} half</span>
        <Button
          small
          variant="quiet"
          icon={ZoomOut}
          label="Zoom out"
          disabled={scale <= NARROWEST}
          onclick={() => (zoom.value = scale / 2)}
        />
        <Button
          small
          variant="quiet"
          icon={ZoomIn}
          label="Zoom in"
          disabled={scale >= WIDEST}
          onclick={() => (zoom.value = scale * 2)}
        />
      </div>
      {#each marks as tick (tick)}<span class="mark muted small" style:left="{HEAD + tick * scale}px">
          {tick / TICKS}
        </span>{/each}
    </div>
    <div
      class="plot"
      role="slider"
      tabindex="0"
      aria-label="Cursor"
      aria-valuemin={0}
      aria-valuemax={bench.cycles}
      aria-valuenow={cursor / TICKS}
      style:background-size="{TICKS * cyclesPerMark * scale}px"
      onpointerdown={({ offsetX }) => onmove(Math.min(ticks - 1, Math.floor(offsetX / scale)))}
      {onkeydown}
    >
      <span class="cursor" style:left="{cursor * scale}px" style:width="{Math.max(2, scale)}px"></span>
    </div>
    <ul aria-label="Waveforms">
      {#each rows as row (row.label)}
        {@const sides = sidesOf(row)}
        {@const isPort = row.kind === 'input' || row.kind === 'output'}
        <li class="line" aria-label={row.label} style:--difference="var(--{isPort ? 'bad' : 'warn'})">
          <div class="head row">
            <Button small variant="quiet" icon={X} label="Remove {row.label}" onclick={() => onremove(row)} />
            <span class="mono clip tail grow" title="{row.label}: {row.kind}">{row.label}</span>
            <div class="values">
              {#each sides as { title, traces } (title)}
                {@const bits = bitsAt(traces, row, cursor)}
                <div class="value row">
                  {#if row.driven && title === 'input'}
                    <DriveField
                      label={row.label}
                      {bits}
                      {radix}
                      cycle={Math.floor(cursor / TICKS)}
                      drive={driveOf(bench, row.driven)}
                      onchange={(drive) => ondrive(row.label, drive)}
                    />
                  {:else}
                    {@const text = bits.every((bit) => bit === undefined) ? 'none' : valueText(bits, radix)}
                    <span class="muted small {title}">{title}</span>
                    <span
                      class={[
                        'mono clip grow number',
                        { muted: text === 'none', differs: title === 'netlist' && differsAt(row, cursor) },
                      ]}
                      title={text === 'none' ? `The ${title} has no such signal.` : text}
                    >
                      {text}
                    </span>
                  {/if}
                </div>
              {/each}
            </div>
          </div>
          <div class="traces">
            {#each sides as { title, traces } (title)}
              <Trace
                {...window}
                {radix}
                colour="var(--{{ source: 'blue', netlist: 'accent' }[title] ?? 'muted'})"
                bitsAt={(tick) => bitsAt(traces, row, tick)}
                differsAt={(tick) => title === 'netlist' && differsAt(row, tick)}
              />
            {/each}
          </div>
        </li>
      {/each}
    </ul>
  </div>
</div>

<style>
  .scroller {
    flex: 1;
    min-height: 0;
    overflow: auto;
    border-top: 1px solid var(--line);
    background: var(--surface);
  }
  .sheet {
    position: relative;
    min-width: 100%;
  }
  .line {
    display: flex;
    border-bottom: 1px solid var(--line);
  }
  .ruler {
    position: sticky;
    top: 0;
    z-index: 3;
    height: 28px;
    background: var(--chrome);
  }
  .head {
    position: sticky;
    left: 0;
    z-index: 2;
    flex: none;
    gap: 2px;
    width: var(--head);
    padding: 2px 8px 2px 4px;
    border-right: 1px solid var(--line-strong);
    background: var(--chrome);
  }
  .ruler .head {
    padding-left: 16px;
  }
  .mark {
    position: absolute;
    padding-left: 4px;
    line-height: 28px;
  }
  .plot {
    position: absolute;
    inset: 28px 0 0 var(--head);
    background-image: linear-gradient(to right, var(--line) 1px, transparent 1px);
    cursor: crosshair;
  }
  .cursor {
    position: absolute;
    height: 100%;
    border-left: 1px solid var(--free);
    background: var(--warn-soft);
    pointer-events: none;
  }
  .traces {
    position: relative;
    padding: 2px 0;
    pointer-events: none;
  }
  .values {
    flex: none;
    width: 168px;
    margin-left: 6px;
  }
  .value {
    gap: 4px;
    height: 22px;
  }
  .source {
    color: var(--blue);
  }
  .netlist {
    color: var(--accent);
  }
  .differs {
    color: var(--difference);
    font-weight: 700;
  }
</style>
