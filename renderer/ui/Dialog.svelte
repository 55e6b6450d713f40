<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';

  interface Props {
    title: string;
    width?: number;
    onclose: () => void;
    onsubmit?: () => void;
    footer?: Snippet;
    children: Snippet;
  }

  const { title, width = 460, onclose, onsubmit, footer, children }: Props = $props();

  function show(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement;
    dialog.showModal();
    const first = dialog.querySelector('[data-autofocus]') ?? dialog.querySelector('input, select, textarea');
    if (first instanceof HTMLElement) first.focus();
    return () => opener instanceof HTMLElement && queueMicrotask(() => opener.focus());
  }

  function cancel(event: Event): void {
    event.preventDefault();
    onclose();
  }

  /** A second Escape closes a dialog whatever the page says, and only its owner may do that. */
  function reopen({ currentTarget }: { currentTarget: HTMLDialogElement }): void {
    if (currentTarget.isConnected) currentTarget.showModal();
  }

  function submit(event: Event): void {
    event.preventDefault();
    onsubmit?.();
  }
</script>

<dialog aria-label={title} style:width="{width}px" oncancel={cancel} onclose={reopen} {@attach show}>
  <form onsubmit={submit}>
    <header class="row">
      <h2 class="grow clip">{title}</h2>
      <Button variant="quiet" icon={X} label="Close" onclick={onclose} />
    </header>
    <div class="body stack">{@render children()}</div>
    {#if footer}<footer class="row">{@render footer()}</footer>{/if}
  </form>
</dialog>

<style>
  dialog {
    max-width: calc(100vw - 48px);
    max-height: none;
    padding: 0;
    border: 0;
    border-radius: 12px;
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
  }
  dialog::backdrop {
    background: #0b0f1680;
  }
  form {
    display: flex;
    flex-direction: column;
    max-height: calc(100vh - 64px);
  }
  header {
    padding: 12px 12px 4px 20px;
  }
  h2 {
    font-size: 15px;
  }
  .body {
    padding: 8px 20px 20px;
    overflow: auto;
  }
  footer {
    justify-content: flex-end;
    padding: 12px 20px;
    border-top: 1px solid var(--line);
    background: var(--chrome);
  }
</style>
