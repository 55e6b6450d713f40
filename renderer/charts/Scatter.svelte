<script lang="ts">
  import { paretoFront } from '../logic/pareto.ts';
  import { shortened } from '../logic/text.ts';
  import Legend from '../ui/Legend.svelte';
  import { type Axis, seriesColour, stepPath } from './axes.ts';
  import Plot from './Plot.svelte';

  const SPREAD = { each: 7, most: 36 };

  interface ScatterPoint {
    id: number;
    x: number;
    y: number;
    label: string;
    /** Points of one series share a colour and a Pareto front. */
    series: string;
  }

  interface Props {
    label: string;
    points: ScatterPoint[];
    horizontal: Omit<Axis, 'values'>;
    vertical: Omit<Axis, 'values'>;
    /** Whether higher is better on the vertical axis. */
    rising?: boolean;
    selected?: number;
    onselect: (id: number) => void;
  }

  const { label, points, horizontal, vertical, rising = false, selected, onselect }: Props = $props();
  let pointed = $state<number>();
  const series = $derived(
    [...new Set(points.map((point) => point.series))].map((name, index) => {
      const members = points.filter((point) => point.series === name);
      const front = paretoFront(members, ({ x, y }) => [x, rising ? -y : y]);
      return { name, members, front, colour: seriesColour(index) };
    }),
  );
  const named = $derived(points.find(({ id }) => id === (pointed ?? selected)));

  /** Runs with equal figures stand a few pixels apart, so that none hides another. */
  function spread(point: ScatterPoint): number {
    const equal = points.filter(({ x, y }) => x === point.x && y === point.y);
    return (equal.indexOf(point) - (equal.length - 1) / 2) * Math.min(SPREAD.each, SPREAD.most / equal.length);
  }
</script>

<Plot
  {label}
  height={270}
  horizontal={{ ...horizontal, values: points.map(({ x }) => x) }}
  vertical={{ ...vertical, values: points.map(({ y }) => y) }}
>
  {#snippet children(x, y)}
    {#each series as { name, members, front, colour } (name)}
      <path d={stepPath(front, x, y)} stroke={colour} />
      {#each members as point (point.id)}
        <circle
          role="button"
          tabindex="0"
          aria-label={point.label}
          cx={x(point.x) + spread(point)}
          cy={y(point.y)}
          r="5"
          stroke={colour}
          fill={front.includes(point) ? colour : 'transparent'}
          onclick={() => onselect(point.id)}
          onkeydown={({ key }) => key === 'Enter' && onselect(point.id)}
          onpointerenter={() => (pointed = point.id)}
          onpointerleave={() => (pointed = undefined)}
        />
      {/each}
    {/each}
    {#if named}
      {@const leftwards = x(named.x) > x.range()[1] / 2}
      <!-- At the top, a name above its point would cover the axis's title. -->
      {@const isAtTop = y(named.y) < y.range()[1] + 20}
      <circle class="halo" cx={x(named.x) + spread(named)} cy={y(named.y)} r="9" />
      <text
        x={x(named.x) + (leftwards ? -10 : 10)}
        y={y(named.y) + (isAtTop ? 20 : -12)}
        text-anchor={leftwards ? 'end' : 'start'}
      >
        {shortened(named.label, 64)}
      </text>
    {/if}
  {/snippet}
</Plot>
<Legend
  entries={[
    ...series.map(({ name, colour }) => ({ label: name, colour, mark: 'dot' as const })),
    { label: 'Pareto front', colour: 'var(--muted)', mark: 'dashed' },
    { label: 'Beaten by another', colour: 'var(--muted)', mark: 'ring' },
  ]}
/>

<style>
  path {
    fill: none;
    stroke-dasharray: 4 3;
    stroke-width: 1.5;
  }
  circle {
    stroke-width: 1.5;
    cursor: pointer;
  }
  .halo {
    fill: none;
    stroke: var(--text);
    pointer-events: none;
  }
  text {
    fill: var(--text);
    stroke: var(--surface);
    stroke-width: 4;
    font-size: 12px;
    font-weight: 540;
    paint-order: stroke;
    pointer-events: none;
  }
</style>
