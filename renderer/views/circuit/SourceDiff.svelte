<script lang="ts">
  import { call } from '../../api/client.ts';
  import type { Id } from '../../api/types.ts';
  import { type DiffLine, revisionDiff } from '../../logic/source-diff.ts';
  import Loaded from '../../ui/Loaded.svelte';
  import VirtualList from '../../ui/VirtualList.svelte';

  const LONGEST_LINE = 2000;
  const SIGNS: Partial<Record<DiffLine['kind'], string>> = { added: '+', removed: '−' };

  /** What changed in a circuit from one revision to another. */
  const props: { id: Id; from: number; to: number } = $props();
  const id = $derived(props.id);
  const from = $derived(props.from);
  const to = $derived(props.to);

  async function load(): Promise<DiffLine[]> {
    const [older, newer] = await Promise.all([from, to].map((revision) => call('getCircuit', { id, revision })));
    return revisionDiff(older, newer);
  }
</script>

<Loaded what="the difference" {load}>
  {#snippet children(lines)}
    {#if lines.length === 0}<p class="muted">The two revisions have the same files and import options.</p>{/if}
    <VirtualList label="Changed lines" count={lines.length} rowHeight={20}>
      {#snippet row(index)}
        {@const { kind, text, before, after } = lines[index]}
        <div class={['line mono', kind]}>
          {#if kind !== 'file'}
            <span class="gutter number">{before}</span><span class="gutter number">{after}</span>
            <span class="sign">{SIGNS[kind]}</span>
          {/if}
          <span>{text.slice(0, LONGEST_LINE)}</span>
        </div>
      {/snippet}
    </VirtualList>
  {/snippet}
</Loaded>

<style>
  p {
    padding: 14px;
  }
  .line {
    display: flex;
    flex: 1 0 auto;
    line-height: 20px;
    tab-size: 4;
    white-space: pre;
  }
  .gutter {
    width: 6ch;
    color: var(--muted);
    user-select: none;
  }
  .sign {
    width: 3ch;
    text-align: center;
  }
  .file {
    padding-left: 14px;
    background: var(--hover);
    font-weight: 600;
  }
  .remark {
    color: var(--muted);
  }
  .added {
    background: var(--good-soft);
  }
  .removed {
    background: var(--bad-soft);
  }
</style>
