<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Problem } from '../../api/types.ts';
  import { sourceTokens } from '../../logic/source-tokens.ts';
  import { linesOf } from '../../logic/text.ts';
  import VirtualList from '../../ui/VirtualList.svelte';

  const LONGEST_LINE = 2000;

  /** Ties the lines to a netlist's cells. */
  interface Probe {
    /** The lines behind the selection, and whether they are only approximate. */
    marked: ReadonlySet<number>;
    approximate: boolean;
    cells: ReadonlyMap<number, unknown[]>;
    signals: ReadonlyMap<string, unknown>;
    online: (line: number) => void;
    onsignal: (name: string, line: number) => void;
  }

  interface Props {
    text: string;
    verilog: boolean;
    remarks?: (Problem & { fatal: boolean })[];
    probe?: Probe;
    /** The line to bring into view. */
    current?: number;
    /** What stands at the two sides of a line, given its number. */
    before?: Snippet<[number]>;
    after?: Snippet<[number]>;
  }

  const { text, verilog, remarks = [], probe, current, before, after }: Props = $props();
  const lines = $derived(linesOf(text));
  const byLine = $derived(new Map(remarks.map((remark) => [remark.line, remark])));
  const revealed = $derived(current ?? remarks.find(({ fatal }) => fatal)?.line);
</script>

<VirtualList label="Source lines" count={lines.length} rowHeight={20} reveal={revealed && revealed - 1}>
  {#snippet row(index)}
    {@const remark = byLine.get(index + 1)}
    {@const line = lines[index].slice(0, LONGEST_LINE)}
    {@const cells = probe?.cells.get(index + 1)?.length}
    <div
      class={[
        'line mono',
        remark && (remark.fatal ? 'error' : 'warning'),
        probe
          ? probe.marked.has(index + 1) && (probe.approximate ? 'warning' : 'marked')
          : index + 1 === current && 'marked',
      ]}
      aria-current={index + 1 === current}
    >
      {@render before?.(index + 1)}
      {#if probe}
        <span class="cells number">
          {#if cells}<button
              class="link"
              aria-label="Draw the cells of line {index + 1}"
              onclick={() => probe.online(index + 1)}
            >
              {cells}
            </button>{/if}
        </span>
      {/if}
      <span class="gutter number" style:width="{`${lines.length}`.length + 4}ch">{index + 1}</span>
      <span>
        {#each sourceTokens(line, verilog) as { text, kind }, place (place)}{#if kind === 'name' && probe?.signals.has(text)}<button
              class="signal"
              onclick={() => probe.onsignal(text, index + 1)}
            >
              {text}
            </button>{:else}<span class={kind}>{text}</span>{/if}{/each}
      </span>
      {#if remark}<mark>{remark.message}</mark>{/if}
      {@render after?.(index + 1)}
    </div>
  {/snippet}
</VirtualList>

<style>
  .line {
    display: flex;
    flex: 1 0 auto;
    padding-right: 14px;
    line-height: 20px;
    tab-size: 4;
    white-space: pre;
  }
  .gutter {
    padding-right: 2ch;
    color: var(--muted);
    opacity: 0.7;
    user-select: none;
  }
  .cells {
    flex: none;
    width: 5ch;
  }
  .cells button {
    width: 100%;
  }
  .signal {
    text-decoration: underline dotted var(--wire);
    text-underline-offset: 3px;
  }
  .signal:hover {
    color: var(--accent);
  }
  .marked {
    --remark: var(--accent);
    background: var(--accent-soft);
  }
  .comment {
    color: var(--muted);
  }
  .free {
    border-radius: 3px;
    background: var(--warn-soft);
    color: var(--warn);
  }
  .keyword {
    color: var(--blue);
  }
  mark {
    margin-left: 3ch;
    background: none;
    color: var(--remark);
    font-family: var(--font);
    font-weight: 520;
  }
  .marked,
  .error,
  .warning {
    box-shadow: inset 3px 0 var(--remark);
  }
  .error {
    --remark: var(--bad);
    background: var(--bad-soft);
  }
  .warning {
    --remark: var(--warn);
    background: var(--warn-soft);
  }
</style>
