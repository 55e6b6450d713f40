<script lang="ts">
  import ExampleList from '../shell/ExampleList.svelte';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import Dialog from '../ui/Dialog.svelte';
  import TableEditor from '../views/table/TableEditor.svelte';
  import Annotate from './Annotate.svelte';
  import Conflicts from './Conflicts.svelte';
  import EditSource from './EditSource.svelte';
  import History from './History.svelte';
  import ImportExamples from './ImportExamples.svelte';
  import LeaveProject from './LeaveProject.svelte';
  import LinkFiles from './LinkFiles.svelte';
  import NewProject from './NewProject.svelte';
  import OpenProject from './OpenProject.svelte';
  import ReadSettings from './ReadSettings.svelte';
  import Shortcuts from './Shortcuts.svelte';
  import Sweep from './Sweep.svelte';
</script>

<!-- As a list, so that a dialog keeps its own request while it closes. -->
{#each dialogs.current ? [dialogs.current] : [] as request (request)}
  {#if request.name === 'new-project'}
    <NewProject />
  {:else if request.name === 'open-project'}
    <OpenProject />
  {:else if request.name === 'examples'}
    <Dialog title="Add an example" width={680} onclose={dialogs.close}><ExampleList /></Dialog>
  {:else if request.name === 'shortcuts'}
    <Shortcuts />
  {:else if request.name === 'leave-project'}
    <LeaveProject runs={request.runs} leave={request.leave} />
  {:else if request.name === 'link-files'}
    <LinkFiles circuitId={request.circuitId} />
  {:else if request.name === 'conflicts'}
    <Conflicts files={request.files} decide={request.decide} />
  {:else if request.name === 'history'}
    <History id={request.circuitId} from={request.from} to={request.to} />
  {:else if request.name === 'sweep'}
    <Sweep circuitId={request.circuitId} />
  {:else if request.name === 'annotate'}
    <Annotate kind={request.kind} item={request.item} />
  {:else if request.name === 'truth-table'}
    <TableEditor original={request.table} circuit={request.circuit} />
  {:else if request.name === 'read-settings'}
    <ReadSettings circuit={request.circuit} />
  {:else if request.name === 'edit-source'}
    <EditSource circuit={request.circuit} source={request.source} />
  {:else if request.name === 'import-examples'}
    <ImportExamples file={request.file} />
  {/if}
{/each}
