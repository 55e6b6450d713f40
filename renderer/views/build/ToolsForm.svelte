<script lang="ts">
  import { onMount } from 'svelte';
  import { call } from '../../api/client.ts';
  import Card from '../../ui/Card.svelte';
  import TextField from '../../ui/TextField.svelte';

  let folder = $state('');
  onMount(async () => void (folder = (await call('getToolsFolder')) ?? ''));

  async function save(): Promise<void> {
    folder = (await call('setToolsFolder', { folder })) ?? '';
  }
</script>

<Card title="Tools" hint="Kept for this computer">
  <form aria-label="Tools" onsubmit={(event) => event.preventDefault()} onchange={save}>
    <TextField
      label="Tools folder"
      placeholder="Only the PATH"
      hint="Where nextpnr and the packer are, such as /opt/homebrew/bin or ~/oss-cad-suite. It is searched before the PATH."
      bind:value={folder}
    />
  </form>
</Card>
