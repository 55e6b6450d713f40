<script lang="ts">
  import { call } from '../../api/client.ts';
  import Loaded from '../../ui/Loaded.svelte';
  import RunPage from '../run/RunPage.svelte';
  import ModuleAreas from './ModuleAreas.svelte';
</script>

<RunPage>
  {#snippet children(run, id)}
    <Loaded what="the area" load={() => call('getArea', { id })}>
      {#snippet children(areas)}<ModuleAreas {run} {areas} />{/snippet}
    </Loaded>
  {/snippet}
</RunPage>
