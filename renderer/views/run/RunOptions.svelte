<script lang="ts">
  import type { HeldBack, RunSummary } from '../../api/types.ts';
  import { duration, moment, percent } from '../../logic/text.ts';
  import { project } from '../../state/project.svelte.ts';
  import Card from '../../ui/Card.svelte';
  import Facts from '../../ui/Facts.svelte';

  const { run }: { run: RunSummary } = $props();
  const { settings: map, learnSettings: learn } = $derived(run);

  function heldBack(held: HeldBack | undefined): string | undefined {
    if (!held) return undefined;
    if ('share' in held) return `${percent(held.share)} of the examples`;
    return project.exampleSets.find(({ id }) => id === held.exampleSetId)?.name ?? 'A deleted set';
  }
</script>

<Card title="Made with">
  <Facts
    facts={[
      ['Fabric', map?.fabric],
      ['Objective', map?.objective],
      ['Effort', map?.time ? duration(map.time) : map?.effort],
      ['Method', map?.method],
      ['Device', map?.device],
      ['Speed grade', map?.speed],
      ['Depth limit', map?.maxDepth],
      [
        "Don't cares",
        map && `${map.ignoreDontCares ? 'ignored' : 'used'}${map.reachable ? ', with unreachable states' : ''}`,
      ],
      ['Learner', learn?.learner],
      ['Gate limit', learn?.maxGates],
      ['Validation', heldBack(learn?.validation)],
      ['Test', heldBack(learn?.test)],
      ['Seed', (map ?? learn)?.seed],
      ['Version', `Caremap ${run.version}`],
      ['Date', moment(run.created)],
    ]}
  />
</Card>
