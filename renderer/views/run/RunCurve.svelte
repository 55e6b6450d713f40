<script lang="ts">
  import type { CurvePoint, RunSummary } from '../../api/types.ts';
  import Curve from '../../charts/Curve.svelte';
  import { UNITS } from '../../logic/runs.ts';
  import { capitalised } from '../../logic/text.ts';
  import { project } from '../../state/project.svelte.ts';

  const { run, curve, until }: { run: RunSummary; curve: CurvePoint[]; until: number } = $props();
</script>

<Curve
  unit={capitalised(UNITS[project.unitOf(run)].many)}
  points={curve.map(({ seconds, cells }) => ({ x: seconds, y: cells }))}
  {until}
/>
