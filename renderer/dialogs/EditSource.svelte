<script lang="ts">
  import { isSavedAlone, revising } from '../actions/revisions.ts';
  import { call } from '../api/client.ts';
  import { fileData } from '../api/files.ts';
  import type { CircuitDetail, FileData, SourceText } from '../api/types.ts';
  import { withoutGzip } from '../logic/file-kinds.ts';
  import { linesOf, problemText } from '../logic/text.ts';
  import Notice from '../ui/Notice.svelte';
  import FormDialog from './FormDialog.svelte';

  const LINE_HEIGHT = 20;
  const LINES_ABOVE_ERROR = 6;

  const { circuit, source }: { circuit: CircuitDetail; source: SourceText } = $props();
  const original = $derived(linesOf(source.text ?? '').join('\n'));
  let text = $derived(original);
  let scrolled = $state(0);
  const lineCount = $derived(linesOf(text).length);
  const numbers = $derived(Array.from({ length: lineCount }, (_, index) => index + 1).join('\n'));

  function startAtError(area: HTMLTextAreaElement): void {
    const line = circuit.problem?.file === source.name ? (circuit.problem.line ?? 1) : 1;
    const start = linesOf(original)
      .slice(0, line - 1)
      .reduce((length, before) => length + before.length + 1, 0);
    requestAnimationFrame(() => {
      area.setSelectionRange(start, start);
      area.scrollTop = (line - LINES_ABOVE_ERROR) * LINE_HEIGHT;
    });
  }

  async function saved(file: SourceText): Promise<FileData> {
    const { base64 } = await fileData(new File([file === source ? text : (file.text ?? '')], ''));
    return { name: withoutGzip(file.name), base64 };
  }

  /** Text goes back as UTF-8, whatever its encoding was. */
  async function submit(): Promise<void> {
    const { id, sources, settings } = circuit;
    const files = await Promise.all(sources.filter(({ role }) => role === 'source').map(saved));
    const care = sources.find(
      ({ role, text, truncated, sheet }) => role === 'care' && text !== undefined && !truncated && !sheet,
    );
    const revised = { id, files, care: care && (await saved(care)), settings: { ...settings, encoding: undefined } };
    const edited = [await saved(source)];
    await revising(id, () =>
      isSavedAlone(circuit, source) ? call('changeFiles', { id, files: edited }) : call('reviseCircuit', revised),
    );
  }
</script>

<FormDialog
  title="Edit {source.name}"
  width={900}
  verb="Save"
  ready={text !== original}
  unsaved={text !== original}
  {submit}
>
  <p class="muted">
    Saving makes the next revision in the project. Earlier runs and your file on disk stay as they are{circuit.link
      ? ', and a reload keeps the edit or asks'
      : ''}.
  </p>
  {#if circuit.problem}<Notice tone="bad">{problemText(circuit.problem)}</Notice>{/if}
  <div class="editor mono" style:line-height="{LINE_HEIGHT}px">
    <pre class="muted number" aria-hidden="true" style:transform="translateY({-scrolled}px)">{numbers}</pre>
    <textarea
      aria-label="Source text"
      spellcheck="false"
      bind:value={text}
      onscroll={({ currentTarget }) => (scrolled = currentTarget.scrollTop)}
      {@attach startAtError}></textarea>
  </div>
</FormDialog>

<style>
  .editor {
    display: flex;
    height: 60vh;
    overflow: hidden;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
  }
  .editor:focus-within {
    border-color: var(--accent);
  }
  pre {
    margin: 0;
    padding: 7px 6px 0 14px;
    font: inherit;
  }
  textarea {
    border: 0;
    outline: 0;
    resize: none;
    tab-size: 4;
    white-space: pre;
  }
</style>
