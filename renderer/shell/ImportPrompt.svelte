<script lang="ts">
  import FileDown from '@lucide/svelte/icons/file-down';
  import Grid from '@lucide/svelte/icons/grid-3x3';
  import GraduationCap from '@lucide/svelte/icons/graduation-cap';
  import Import from '@lucide/svelte/icons/import';
  import Link from '@lucide/svelte/icons/link';
  import { runCommand } from '../actions/commands.ts';
  import { host } from '../state/host.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Empty from '../ui/Empty.svelte';

  const extensions = $derived(
    new Set(host.catalogue.formats.filter(({ reads }) => reads).map(({ extensions }) => extensions[0])),
  );
</script>

<div>
  <Empty
    icon={FileDown}
    title="Drop a circuit anywhere"
    text="Caremap reads {[...extensions].join(', ')} and keeps their don't cares."
  >
    <Button variant="primary" icon={Import} onclick={() => runCommand('import-circuit')}>Import circuit…</Button>
    <Button
      icon={Link}
      title="The circuit follows its files as you edit them"
      onclick={() => runCommand('link-circuit')}
    >
      Link folder or files…
    </Button>
    <Button icon={Grid} onclick={() => runCommand('new-table')}>New truth table…</Button>
    <Button icon={GraduationCap} onclick={() => runCommand('import-examples')}>Learn from examples…</Button>
  </Empty>
</div>

<style>
  div {
    border: 1px dashed var(--line-strong);
    border-radius: 12px;
    background: var(--surface);
  }
</style>
