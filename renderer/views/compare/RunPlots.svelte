<script lang="ts">
  import type { CircuitSummary } from '../../api/types.ts';
  import Scatter from '../../charts/Scatter.svelte';
  import { figuresText, type FinishedRun } from '../../logic/runs.ts';
  import { counted, megahertz } from '../../logic/text.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import Card from '../../ui/Card.svelte';

  const { circuit, runs }: { circuit: CircuitSummary; runs: FinishedRun[] } = $props();
  // A wrong netlist would make a false front, so it is left out.
  const right = $derived(runs.filter(({ figures }) => figures.proof !== 'different'));
  const isTimed = ({ figures }: FinishedRun): boolean =>
    figures.logicCells !== undefined && figures.megahertz !== undefined;

  function seriesOf({ settings, figures, revision }: FinishedRun): string {
    return `${settings?.fabric ?? figures.fabric ?? 'imported'}${revision === circuit.revision ? '' : `, revision ${revision}`}`;
  }

  /** A run's estimate, and its latest build. A build's id is the negative of its run's. */
  const timed = $derived(
    right.filter(isTimed).flatMap((run) => {
      const point = (id: number, kind: string, x = 0, y = 0) => ({
        id,
        x,
        y,
        label: `${run.name}: ${counted(x, 'logic cell')}, ${megahertz(y)}, ${kind}`,
        series: `${seriesOf(run)}, ${kind}`,
      });
      const built = project.state?.builds.findLast(
        ({ runId, figures }) => runId === run.id && figures?.clocks.length,
      )?.figures;
      const routed =
        built &&
        point(-run.id, 'routed', built.logicCells.used, Math.min(...built.clocks.map((clock) => clock.megahertz)));
      return [point(run.id, 'estimated', run.figures.logicCells, run.figures.megahertz), ...(routed ? [routed] : [])];
    }),
  );
  const others = $derived(
    right
      .filter((run) => !isTimed(run))
      .map((run) => ({
        id: run.id,
        x: run.figures.depth,
        y: run.figures.logicCells ?? run.figures.cells,
        label: `${run.name}: ${figuresText(run.figures)}`,
        series: seriesOf(run),
      })),
  );
</script>

{#if timed.length}
  <Card title="Logic cells against MHz" hint="Up and to the left is better. The clock is each design's slowest.">
    <Scatter
      rising
      label="Logic cells against MHz"
      points={timed}
      horizontal={{ title: 'Logic cells', whole: true }}
      vertical={{ title: 'MHz' }}
      selected={selection.run?.id}
      onselect={(id) => selection.chooseRun(Math.abs(id))}
    />
  </Card>
{/if}
{#if others.length}
  <Card title="Cells against depth" hint="Down and to the left is better. Each fabric has its own front.">
    <Scatter
      label="Cells against depth"
      points={others}
      horizontal={{ title: 'Depth', whole: true }}
      vertical={{
        title: right.some((run) => !isTimed(run) && run.figures.logicCells)
          ? "Cells, or on a vendor's fabric logic cells"
          : 'Cells',
        whole: true,
      }}
      selected={selection.run?.id}
      onselect={(id) => selection.chooseRun(id)}
    />
  </Card>
{/if}
