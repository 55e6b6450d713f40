<script lang="ts">
  import type { ColumnRole, Problem, TablePreview, TableSettings } from '../../api/types.ts';
  import { capitalised } from '../../logic/text.ts';
  import Button from '../../ui/Button.svelte';
  import Field from '../../ui/Field.svelte';
  import Notice from '../../ui/Notice.svelte';

  const ROLES: ColumnRole[] = ['input', 'output', 'ignore'];

  interface Props {
    preview: TablePreview;
    settings: TableSettings;
    /** Whether it matters what the rows that are not listed mean, and what an empty cell does unless it has a meaning. */
    hasUnlisted: boolean;
    plainEmpty?: string;
  }

  let { preview, settings = $bindable(), hasUnlisted, plainEmpty = 'Are an error' }: Props = $props();
  const { sheets, sheet, columns, warnings, problem } = $derived(preview);
  const open = $derived(columns.filter(({ role }) => role === undefined));
  const isStale = $derived(
    Object.keys(settings.columns ?? {}).some((name) => !columns.some(({ label }) => label === name)),
  );

  /** The roles that are shown stay, so that changing one changes no other. */
  function assign(changes: [label: string, role: ColumnRole][]): void {
    const shown = columns.flatMap(({ label, role }) => (role ? [[label, role] as const] : []));
    settings = { ...settings, inputs: undefined, columns: Object.fromEntries([...shown, ...changes]) };
  }

  function part(firstOutput: number): void {
    assign(open.map(({ label }, at) => [label, at < firstOutput ? 'input' : 'output']));
  }

  /** The reader's advice on flags has no use beside the controls that stand for them. */
  function remark({ line, message }: Problem): string {
    const text = message.replace(/ \(--.*\)$|; --(top|inputs N) .*$/, '');
    return line === undefined ? capitalised(text) : `Line ${line}: ${text}`;
  }
</script>

<div class="options">
  {#if sheets.length > 1 || (sheets.length > 0 && sheet === undefined)}
    <Field label="Sheet or table">
      {#snippet children(id)}
        <select
          {id}
          bind:value={
            () => settings.top ?? sheet,
            (top) => (settings = { ...settings, top, inputs: undefined, columns: undefined })
          }
        >
          {#each sheets as name, at (at)}<option>{name}</option>{/each}
        </select>
      {/snippet}
    </Field>
  {/if}
  <Field label="Empty cells">
    {#snippet children(id)}
      <select
        {id}
        bind:value={() => settings.empty ?? '', (empty) => (settings = { ...settings, empty: empty || undefined })}
      >
        <option value="">{plainEmpty}</option>
        <option value="free">Are don't cares</option>
        <option value="zero">Are 0</option>
      </select>
    {/snippet}
  </Field>
  {#if hasUnlisted}
    <Field label="Unlisted rows">
      {#snippet children(id)}
        <select
          {id}
          bind:value={() => settings.unlisted ?? 'free', (unlisted) => (settings = { ...settings, unlisted })}
        >
          <option value="free">Are don't cares</option>
          <option value="zero">Are 0</option>
        </select>
      {/snippet}
    </Field>
  {/if}
</div>
{#if columns.length}
  <div class="columns" role="group" aria-label="Columns">
    {#each columns as { label, role, cells } (label)}
      <div class={['column', role]}>
        <strong class="mono clip" title={label}>{label}</strong>
        <select
          aria-label="Role of {label}"
          value={role ?? ''}
          onchange={({ currentTarget }) => assign([[label, currentTarget.value as ColumnRole]])}
        >
          {#if !role}<option value="" disabled>Role…</option>{/if}
          {#each ROLES as name (name)}<option value={name}>{capitalised(name)}</option>{/each}
        </select>
        {#each cells as cell, at (at)}<span class="mono clip" title={cell}>{cell}</span>{/each}
      </div>
    {/each}
  </div>
{/if}
{#if open.length > 1}
  <Notice tone="warn" title="Which column is the first output?">
    <div class="row wrap" role="group" aria-label="First output">
      {#each open as { label }, at (label)}<Button small disabled={at === 0} onclick={() => part(at)}>
          {label}
        </Button>{/each}
    </div>
  </Notice>
{/if}
{#if problem && open.length <= 1}
  <Notice tone="bad">
    {remark(problem)}
    {#if isStale && columns.length}<Button small onclick={() => assign([])}>Use the roles above</Button>{/if}
  </Notice>
{:else if warnings.length}
  <Notice tone="warn">
    <ul>
      {#each warnings as warning, at (at)}<li>{remark(warning)}</li>{/each}
    </ul>
  </Notice>
{/if}

<style>
  .options {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: 12px;
  }
  .columns {
    display: flex;
    flex: none;
    overflow-x: auto;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
  }
  .column {
    flex: 1 0 84px;
    padding-bottom: 3px;
    border-right: 1px solid var(--line);
    text-align: center;
  }
  .column:last-child {
    border-right: 0;
  }
  .column > * {
    min-height: 18px;
    padding: 0 4px;
  }
  strong {
    background: var(--chrome);
    line-height: 26px;
  }
  .column select {
    height: 24px;
    margin: 4px;
  }
  .input strong {
    background: var(--blue-soft);
    color: var(--blue);
  }
  .output strong {
    background: var(--violet-soft);
    color: var(--violet);
  }
  .ignore :is(strong, span) {
    color: var(--muted);
  }
  .wrap {
    margin-top: 6px;
  }
  ul {
    max-height: 58px;
    overflow: auto;
  }
</style>
