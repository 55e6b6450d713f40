<script lang="ts">
  import Link from '@lucide/svelte/icons/link';
  import PanelLeft from '@lucide/svelte/icons/panel-left';
  import Pencil from '@lucide/svelte/icons/pencil';
  import { annotate } from '../actions/items.ts';
  import type { Annotated } from '../api/types.ts';
  import { accuracyText } from '../logic/runs.ts';
  import { counted, percent } from '../logic/text.ts';
  import { project } from '../state/project.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import Badge from '../ui/Badge.svelte';
  import Button from '../ui/Button.svelte';
  import PaneToggle from '../ui/PaneToggle.svelte';
  import Tabs from '../ui/Tabs.svelte';
  import { VIEW_TABS } from './views.ts';

  const { subject }: { subject: Annotated } = $props();
  const { circuit, exampleSet } = $derived(selection);
  const ports = $derived(circuit?.figures ?? exampleSet);
  /** Its accuracy says nothing about an edited circuit. */
  const learned = $derived(circuit?.revision === 1 && project.run(circuit.learnedFrom)?.figures?.accuracy);
</script>

<header>
  <div class="row">
    <PaneToggle pane="sidebar" icon={PanelLeft} bind:hidden={selection.saved.hidden.sidebar} />
    <h1 class="clip">{subject.name}</h1>
    <Button
      small
      variant="quiet"
      icon={Pencil}
      label="Name and notes"
      onclick={() => annotate(circuit ? 'circuit' : 'exampleSet', subject)}
    />
    <span class="muted clip grow" title={subject.notes}>{subject.notes}</span>
    {#if circuit?.link}<Badge icon={Link} title="It follows its files in {circuit.link.folder}">Linked</Badge>{/if}
    {#if circuit && circuit.revision > 1}<Badge>Revision {circuit.revision}</Badge>{/if}
    {#if exampleSet}<Badge>{counted(exampleSet.rows, 'example')}</Badge>{/if}
    {#if ports}<Badge>{counted(ports.inputs, 'input')} → {counted(ports.outputs, 'output')}</Badge>{/if}
    {#if circuit?.figures?.latches}<Badge
        title="In the source, where each bit of a memory may count as one. Area has the netlist's."
      >
        {counted(circuit.figures.latches, 'flip-flop')}
      </Badge>{/if}
    {#if circuit?.figures?.dontCareShare}<Badge
        tone="warn"
        title="The mean over all outputs and flip-flops. A flip-flop's data is free while it is reset or not enabled."
      >
        {percent(circuit.figures.dontCareShare)} don't care
      </Badge>{/if}
    {#if circuit?.problem}<Badge tone="bad">Cannot be read</Badge>{/if}
    {#if circuit?.learnedFrom !== undefined}
      <Badge tone="violet" title="Its mappings are proved against the learned circuit, not against the examples.">
        Learned{learned ? `: ${accuracyText(learned)}` : ''}
      </Badge>
    {/if}
  </div>
  <Tabs
    label="Views"
    tabs={selection.views.map((name) => ({ name, ...VIEW_TABS[name] }))}
    value={selection.view}
    onchange={(view) => selection.show(view)}
  />
</header>

<style>
  header {
    padding: 0 6px;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
  div {
    gap: 6px;
    height: 46px;
    padding: 4px 10px 0 4px;
  }
</style>
