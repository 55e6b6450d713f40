<script lang="ts">
  import Loaded from '../../ui/Loaded.svelte';
  import RunPage from '../run/RunPage.svelte';
  import { modelsOf } from './models.ts';
  import Waveforms from './Waveforms.svelte';
</script>

<RunPage>
  {#snippet children(run, id)}
    <Loaded what="the simulation" load={() => modelsOf(id)}>
      {#snippet children(models)}<Waveforms {id} name={run.name} {models} />{/snippet}
    </Loaded>
  {/snippet}
</RunPage>
