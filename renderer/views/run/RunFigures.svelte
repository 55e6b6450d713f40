<script lang="ts">
  import type { RunFigures } from '../../api/types.ts';
  import { UNITS } from '../../logic/runs.ts';
  import { capitalised, count, duration, megahertz, percent } from '../../logic/text.ts';
  import Figures from '../../ui/Figures.svelte';

  const { figures }: { figures: RunFigures } = $props();
  const { accuracy, cells, unit, depth, seconds, method } = $derived(figures);
  const shares = $derived({
    'Test accuracy per bit': accuracy?.test,
    Validation: accuracy?.validation,
    Training: accuracy?.train,
  });
</script>

<Figures
  figures={[
    ...Object.entries(shares).flatMap(([label, share]) =>
      share === undefined ? [] : { label, value: percent(share) },
    ),
    { label: capitalised(UNITS[unit].many), value: count(cells) },
    { label: 'Depth', value: count(depth) },
    ...(figures.logicCells ? [{ label: 'Logic cells, estimated', value: count(figures.logicCells) }] : []),
    ...(figures.megahertz ? [{ label: 'Clock, estimated', value: megahertz(figures.megahertz) }] : []),
    ...(seconds ? [{ label: 'Time', value: duration(seconds) }] : []),
    ...(method ? [{ label: accuracy ? 'Learner' : 'Method', value: method }] : []),
  ]}
/>
