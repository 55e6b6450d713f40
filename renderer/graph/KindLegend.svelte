<script lang="ts">
  import type { LegendEntry } from '../ui/legend-entry.ts';
  import Legend from '../ui/Legend.svelte';
  import type { Drawing } from './drawing.ts';
  import { SHAPES } from './shapes.ts';

  /** `dashed` says what a dashed edge means. */
  const { drawing, dashed }: { drawing: Drawing; dashed?: string } = $props();
  const entries = $derived.by(() => {
    const { nodes, edges } = drawing;
    const kinds = [...new Set(nodes.map(({ kind }) => kind))].map((kind) => SHAPES[kind]);
    const list = kinds.map(({ title, tone }): LegendEntry => ({ label: title, colour: `var(--${tone})` }));
    const colour = 'var(--wire)';
    if (dashed && edges.some((edge) => edge.dashed)) list.push({ label: dashed, colour, mark: 'dashed' });
    if (edges.some((edge) => edge.complemented)) list.push({ label: 'Complement', colour, mark: 'dot' });
    if (edges.some(({ bits = 1 }) => bits > 1)) list.push({ label: 'Bus', colour, mark: 'line' });
    return list;
  });
</script>

<Legend {entries} />
