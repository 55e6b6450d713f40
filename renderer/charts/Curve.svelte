<script lang="ts">
  import { stepPath } from './axes.ts';
  import Plot from './Plot.svelte';

  interface Props {
    /** What is counted. */
    unit: string;
    /** The best figure from each second on. */
    points: { x: number; y: number }[];
    /** The second at which the curve ends. */
    until: number;
  }

  const { unit, points, until }: Props = $props();
  const last = $derived({ x: Math.max(until, points[points.length - 1].x), y: points[points.length - 1].y });
</script>

<Plot
  label="{unit} of the best result over time"
  height={190}
  horizontal={{ title: 'Seconds', values: [last.x], from: 0 }}
  vertical={{ title: unit, values: points.map(({ y }) => y), whole: true }}
>
  {#snippet children(x, y)}
    {@const line = stepPath([...points, last], x, y)}
    <path d="{line}V{y.range()[0]}H{x(points[0].x)}Z" fill="var(--accent)" opacity="0.1" />
    <path d={line} fill="none" stroke="var(--accent)" stroke-width="2" stroke-linejoin="round" />
    <circle cx={x(last.x)} cy={y(last.y)} r="4" fill="var(--accent)" />
  {/snippet}
</Plot>
