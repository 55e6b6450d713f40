<script lang="ts">
  import type { Snippet } from 'svelte';
  import { count } from '../logic/text.ts';
  import { type Axis, axisScale, axisTicks, type Scale } from './axes.ts';

  const MARGIN = { top: 24, right: 16, bottom: 38, left: 52 };

  interface Props {
    label: string;
    horizontal: Axis;
    vertical: Axis;
    height: number;
    children: Snippet<[Scale, Scale]>;
  }

  const { label, horizontal, vertical, height, children }: Props = $props();
  let width = $state(0);
  const right = $derived(width - MARGIN.right);
  const bottom = $derived(height - MARGIN.bottom);
  const x = $derived(axisScale(horizontal, [MARGIN.left, right]));
  const y = $derived(axisScale(vertical, [bottom, MARGIN.top]));
</script>

<figure aria-label={label} bind:clientWidth={width} style:height="{height}px">
  {#if width}
    <svg {width} {height}>
      <g aria-hidden="true">
        {#each axisTicks(vertical, y) as tick (tick)}
          <line x1={MARGIN.left} x2={right} y1={y(tick)} y2={y(tick)} />
          <text x={MARGIN.left - 8} y={y(tick) + 4} text-anchor="end">{(vertical.format ?? count)(tick)}</text>
        {/each}
        {#each axisTicks(horizontal, x) as tick (tick)}
          <line class="axis" x1={x(tick)} x2={x(tick)} y1={bottom} y2={bottom + 4} />
          <text x={x(tick)} y={bottom + 17} text-anchor="middle">{(horizontal.format ?? count)(tick)}</text>
        {/each}
        <line class="axis" x1={MARGIN.left} x2={right} y1={bottom} y2={bottom} />
        <text class="title" x={(MARGIN.left + right) / 2} y={height - 3} text-anchor="middle">{horizontal.title}</text>
        <text class="title" x="0" y="10">{vertical.title}</text>
      </g>
      {@render children(x, y)}
    </svg>
  {/if}
</figure>

<style>
  figure {
    position: relative;
    flex: none;
  }
  svg {
    position: absolute;
    overflow: visible;
  }
  line {
    stroke: var(--line);
    shape-rendering: crispEdges;
  }
  .axis {
    stroke: var(--line-strong);
  }
  text {
    fill: var(--muted);
    font-size: 11px;
    font-variant-numeric: tabular-nums;
  }
  .title {
    font-weight: 540;
  }
</style>
