<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import X from '@lucide/svelte/icons/x';
  import { toasts } from '../state/toasts.svelte.ts';
  import Button from '../ui/Button.svelte';
</script>

<ul class="stack" aria-label="Notifications" aria-live="polite">
  {#each toasts.list as toast (toast)}
    {@const { tone, text, action } = toast}
    {@const Icon = tone === 'good' ? CircleCheck : CircleAlert}
    <li class="row">
      <Icon color="var(--{tone})" />
      <p class="grow" role={tone === 'bad' ? 'alert' : 'status'}>{text}</p>
      {#if action}<Button small onclick={action.run}>{action.title}</Button>{/if}
      <Button small variant="quiet" icon={X} label="Dismiss" onclick={() => toasts.dismiss(toast)} />
    </li>
  {/each}
</ul>

<style>
  ul {
    position: fixed;
    /* Clear of the status bar, and of the legend and the zoom controls at the foot of a drawing. */
    bottom: 84px;
    left: 12px;
    z-index: 30;
    gap: 8px;
    width: min(420px, 90vw);
  }
  li {
    padding: 9px 8px 9px 14px;
    border-radius: 8px;
    background: var(--surface);
    box-shadow: var(--shadow);
    animation: appear 0.15s;
  }
  p {
    max-height: 120px;
    overflow: auto;
    overflow-wrap: anywhere;
  }
</style>
