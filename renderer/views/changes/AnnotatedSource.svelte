<script lang="ts">
  import type { Change, LineSlack, NetlistView, SourcePlace, SourceText } from '../../api/types.ts';
  import { isVerilog } from '../../logic/file-kinds.ts';
  import { cellsByPlace } from '../../logic/line-facts.ts';
  import { resourcesUsed } from '../../logic/resources.ts';
  import type { FinishedRun } from '../../logic/runs.ts';
  import { count, nanoseconds } from '../../logic/text.ts';
  import SourceLines from '../circuit/SourceLines.svelte';
  import { inspectSource } from '../netlist/explorers.ts';
  import ChangeList from './ChangeList.svelte';

  /** A slack of less than this many nanoseconds is that of the worst path, but for rounding. */
  const NO_SLACK = 0.005;

  interface Props {
    run: FinishedRun;
    view: NetlistView;
    sources: SourceText[];
    slacks: LineSlack[];
    /** Absent where the run does not list them. */
    changes?: Change[];
    place: Partial<SourcePlace>;
    /** Shows the state machine at the place. */
    onmachine: () => void;
  }

  let { run, view, sources, slacks, changes, place = $bindable(), onmachine }: Props = $props();
  const cells = $derived(cellsByPlace(view));
  const file = $derived(
    [place.file, view.places[0]?.file].find((one) => sources.some(({ name }) => name === one)) ?? sources[0].name,
  );
  const places = $derived(
    new Map(view.places.flatMap((at, position) => (at.file === file ? [[at.line, position]] : []))),
  );
  const resources = $derived(
    resourcesUsed(
      run.figures.unit,
      [...places.values()].map((position) => cells[position]),
    ),
  );
  const slackAt = $derived(new Map(slacks.map((one) => [one.place, one])));
  const worst = $derived(slacks.reduce((least, { slack }) => Math.min(least, slack), Infinity));
  const totals = $derived.by(() => {
    const byFile: Record<string, number> = Object.create(null);
    view.places.forEach((at, position) => (byFile[at.file] = (byFile[at.file] ?? 0) + cells[position].cells));
    return byFile;
  });
</script>

<div class="workspace">
  <section class="column grow" aria-label="Source">
    <header class="row small muted">
      <span class="margin row">
        {#each resources as { name, title } (name)}<span class="figure">
            {name === 'flipFlops' ? 'FFs' : title}
          </span>{/each}
        {#if slacks.length}
          <span
            class="figure slack"
            title="Estimated, against each clock's target. Without one, from that clock's worst path."
          >
            Slack
          </span>
        {/if}
      </span>
      <select aria-label="Source file" bind:value={() => file, (chosen) => (place = { file: chosen })}>
        {#each sources as { name } (name)}
          <option value={name}>
            {name}{sources.length > 1 && totals[name] ? ` (${count(totals[name])} ${resources[0].title})` : ''}
          </option>
        {/each}
      </select>
      <span class="clip grow">In brackets: cells that hold its logic, but count for other lines.</span>
    </header>
    {#key file}
      <SourceLines
        text={sources.find(({ name }) => name === file)?.text ?? ''}
        verilog={isVerilog(file)}
        current={place.file === file ? place.line : undefined}
      >
        {#snippet before(line)}
          {@const position = places.get(line) ?? -1}
          {@const timing = slackAt.get(position)}
          <span class="margin row">
            {#each resources as { name, title } (name)}
              {@const [own, within] = [cells[position]?.[name], name === 'cells' ? cells[position]?.within : 0]}
              <span class="figure">
                {#if own || within}
                  <button
                    class={own ? 'link' : 'muted'}
                    aria-label="{title} of line {line}"
                    title="{within
                      ? `${count(within)} that count for other lines hold some of its logic. `
                      : ''}Click to draw them."
                    onclick={() => inspectSource(run.id, (explorer) => explorer.showLine({ file, line }))}
                  >
                    {own ? count(own) : `(${count(within)})`}
                  </button>
                {/if}
              </span>
            {/each}
            {#if slacks.length}
              <span
                class={[
                  'figure slack',
                  timing &&
                    (timing.slack < -NO_SLACK ? 'failing' : timing.slack < Math.max(0, worst) + NO_SLACK && 'worst'),
                ]}
                title={timing?.clock && `On ${timing.clock}`}
              >
                {timing && nanoseconds(timing.slack)}
              </span>
            {/if}
          </span>
        {/snippet}
        {#snippet after(line)}
          {#each changes?.filter((change) => change.file === file && change.line === line) ?? [] as { sentence }, at (at)}
            <mark>{sentence}</mark>
          {/each}
        {/snippet}
      </SourceLines>
    {/key}
  </section>
  <aside class="side-panel" aria-label="What Caremap did">
    <ChangeList {run} {changes} bind:place {onmachine} />
  </aside>
</div>

<style>
  section {
    background: var(--surface);
  }
  @media (max-width: 1200px) {
    .workspace {
      flex-direction: column;
    }
    .side-panel {
      width: auto;
      max-height: 30%;
      border-top: 1px solid var(--line-strong);
      border-left: 0;
    }
  }
  header {
    flex: none;
    height: 32px;
    padding-right: 12px;
    border-bottom: 1px solid var(--line);
    background: var(--chrome);
    white-space: nowrap;
  }
  select {
    max-width: 220px;
    height: 24px;
    color: var(--text);
  }
  .margin {
    position: sticky;
    left: 0;
    z-index: 1;
    flex: none;
    gap: 0;
    align-self: stretch;
    padding-right: 8px;
    border-right: 1px solid var(--line);
    background: var(--chrome);
  }
  .figure {
    min-width: 52px;
    text-align: right;
  }
  .slack {
    min-width: 72px;
    color: var(--muted);
  }
  .worst {
    color: var(--critical);
  }
  .failing {
    color: var(--bad);
    font-weight: 700;
  }
  mark {
    margin-left: 2ch;
    padding: 0 8px;
    border-radius: 10px;
    background: var(--violet-soft);
    color: var(--violet);
    font-family: var(--font);
  }
</style>
