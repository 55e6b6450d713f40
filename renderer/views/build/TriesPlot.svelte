<script lang="ts">
  import type { Try } from '../../api/types.ts';
  import { stepPath } from '../../charts/axes.ts';
  import Plot from '../../charts/Plot.svelte';
  import { count, megahertz } from '../../logic/text.ts';
  import Legend from '../../ui/Legend.svelte';

  /** `most` leaves room for the tries that are still to come. */
  const { tries, kept, most = tries.length }: { tries: Try[]; kept?: number; most?: number } = $props();
  const points = $derived(
    tries.flatMap((each, at) => (each.megahertz === undefined ? [] : { ...each, x: at + 1, y: each.megahertz })),
  );
  const fastest = $derived(
    points.map(({ x }, at) => ({ x, y: Math.max(...points.slice(0, at + 1).map(({ y }) => y)) })),
  );
  const target = $derived(points[(kept ?? 0) % points.length]?.target);
  const colourOf = ({ how, moves }: Try): string =>
    how === 'placed' ? 'var(--series-5)' : moves ? 'var(--series-3)' : 'var(--series-0)';
  const KINDS: [Try, string][] = [
    [{ how: 'placed' }, 'Placed by nextpnr'],
    [{ how: 'moved' }, 'Cells moved'],
    [{ how: 'moved', moves: {} }, 'Logic changed too'],
  ];
  const legend = $derived([
    ...KINDS.flatMap(([kind, label]) =>
      points.some((point) => colourOf(point) === colourOf(kind))
        ? { label, colour: colourOf(kind), mark: 'dot' as const }
        : [],
    ),
    ...(kept === undefined ? [] : [{ label: 'Kept', colour: 'var(--text)', mark: 'ring' as const }]),
    ...(target === undefined ? [] : [{ label: 'Target', colour: 'var(--bad)', mark: 'dashed' as const }]),
  ]);

  function titleOf({ x, y, logicCells = 0, moves = {} }: (typeof points)[number]): string {
    const changes = Object.entries(moves).map(([kind, number]) => `, ${number} ${kind}`);
    return `Try ${x}: ${megahertz(y)}, ${count(logicCells)} logic cells${changes.join('')}`;
  }
</script>

{#if points.length > 0}
  <Plot
    label="The clock after each try"
    height={190}
    horizontal={{ title: 'Try', values: [most + 0.5], from: 0.5, whole: true }}
    vertical={{ title: 'MHz', values: [...points.map(({ y }) => y), ...(target === undefined ? [] : [target])] }}
  >
    {#snippet children(x, y)}
      {#if target !== undefined}
        <path
          d="M{x.range()[0]},{y(target)}H{x.range()[1]}"
          stroke="var(--bad)"
          stroke-width="1.5"
          stroke-dasharray="5 4"
        />
      {/if}
      <path d={stepPath(fastest, x, y)} fill="none" stroke="var(--line-strong)" stroke-width="2" />
      {#each points as point (point.x)}
        {#if point.x - 1 === kept}<circle
            cx={x(point.x)}
            cy={y(point.y)}
            r="8"
            fill="none"
            stroke="var(--text)"
            stroke-width="1.5"
          />{/if}
        <circle role="img" cx={x(point.x)} cy={y(point.y)} r="4.5" fill={colourOf(point)}>
          <title>{titleOf(point)}</title>
        </circle>
      {/each}
    {/snippet}
  </Plot>
  <Legend entries={legend} />
{/if}
{#each tries as { problem }, at (at)}
  {#if problem !== undefined}<p class="muted small">Try {at + 1} failed, since {problem}.</p>{/if}
{/each}
