<script lang="ts">
  import Keyboard from '@lucide/svelte/icons/keyboard';
  import Monitor from '@lucide/svelte/icons/monitor';
  import Moon from '@lucide/svelte/icons/moon';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Sun from '@lucide/svelte/icons/sun';
  import Undo from '@lucide/svelte/icons/undo-2';
  import { runCommand } from '../actions/commands.ts';
  import { setTheme } from '../actions/projects.ts';
  import { stopRuns } from '../actions/runs.ts';
  import type { Startup } from '../api/types.ts';
  import { counted } from '../logic/text.ts';
  import { host } from '../state/host.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import { theme } from '../state/theme.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Menu from '../ui/Menu.svelte';
  import Spinner from '../ui/Spinner.svelte';

  const THEMES = {
    light: { title: 'Light', icon: Sun, run: () => setTheme('light') },
    dark: { title: 'Dark', icon: Moon, run: () => setTheme('dark') },
    system: { title: 'System', icon: Monitor, run: () => setTheme('system') },
  };

  const { startup }: { startup: Startup } = $props();
  const active = $derived(project.activeRuns);
  const running = $derived(active.filter(({ status }) => status === 'running').length);
</script>

<footer class="row muted small">
  <span class="clip grow">{project.state?.location}</span>
  {#if host.tasks.length}<span class="row" role="status"><Spinner />{host.tasks[0]}…</span>{/if}
  {#if active.length}
    <button class="row" onclick={() => selection.chooseRun(active[0].id, 'map')}>
      <Spinner />{running} running, {active.length - running} queued
    </button>
    <button class="link" onclick={() => stopRuns(active)}>Stop all</button>
  {:else}
    <span>{counted(startup.workers, 'worker')} idle</span>
  {/if}
  <span>Caremap {startup.version}</span>
  <div>
    {#if project.state}
      {#each [['undo', 'Undo', Undo], ['redo', 'Redo', Redo]] as const as [command, verb, icon] (command)}
        {@const step = project.state[command]}
        <Button
          small
          variant="quiet"
          {icon}
          label={step ? `${verb}: ${step.title}` : `Nothing to ${command}`}
          disabled={!step}
          onclick={() => runCommand(command)}
        />
      {/each}
    {/if}
    <Button small variant="quiet" icon={Keyboard} label="Keyboard shortcuts" onclick={() => runCommand('shortcuts')} />
    <Menu small variant="quiet" icon={THEMES[theme.chosen].icon} label="Theme" items={Object.values(THEMES)} />
  </div>
</footer>

<style>
  footer {
    flex: none;
    gap: 16px;
    height: 28px;
    padding: 0 6px 0 14px;
    border-top: 1px solid var(--line);
    background: var(--chrome);
    white-space: nowrap;
  }
  div {
    display: flex;
  }
</style>
