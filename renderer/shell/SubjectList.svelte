<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Cpu from '@lucide/svelte/icons/cpu';
  import GraduationCap from '@lucide/svelte/icons/graduation-cap';
  import type { Annotated, Problem, RunSummary } from '../api/types.ts';
  import { figuresText } from '../logic/runs.ts';
  import { capitalised, counted } from '../logic/text.ts';
  import { project } from '../state/project.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import RunIcon from '../views/run/RunIcon.svelte';
  import Entry from './Entry.svelte';

  interface Props {
    label: string;
    kind: 'circuit' | 'exampleSet';
    subjects: (Annotated & { problem?: Problem })[];
  }

  const { label, kind, subjects }: Props = $props();

  function detail({ id, figures, status }: RunSummary): string {
    if (figures) return figuresText(figures);
    const progress = project.progress.get(id);
    return progress ? `Running · ${Math.round(progress.fraction * 100)}%` : capitalised(status);
  }
</script>

<ul aria-label={label}>
  {#each subjects as subject (subject.id)}
    {@const item = { kind, id: subject.id }}
    {@const current = selection.isSubject(item)}
    {@const runs = project.runsOf(item)}
    <li>
      <Entry
        {kind}
        item={subject}
        {current}
        aside={!current && runs.length ? counted(runs.length, 'run') : ''}
        onclick={() => selection.choose(item)}
      >
        {#if subject.problem}<CircleAlert color="var(--bad)" />{:else if kind === 'circuit'}<Cpu />{:else}<GraduationCap
          />{/if}
      </Entry>
      {#if current && runs.length}
        <ul class="runs" aria-label="Runs">
          {#each runs as run (run.id)}
            <li>
              <Entry
                kind="run"
                item={run}
                current={run === selection.run}
                detail="{project.isOutdated(run) ? `Revision ${run.revision} · ` : ''}{detail(run)}"
                onclick={() => selection.chooseRun(run.id)}
              >
                <RunIcon {run} />
              </Entry>
            </li>
          {/each}
        </ul>
      {/if}
    </li>
  {/each}
</ul>

<style>
  .runs {
    margin: 2px 0 6px 15px;
    padding-left: 5px;
    border-left: 1px solid var(--line);
  }
</style>
