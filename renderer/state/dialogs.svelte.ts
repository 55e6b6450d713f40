import type { Annotated, CircuitDetail, Edits, Id, Item, SourceText, TruthTable } from '../api/types.ts';

type DialogRequest =
  | { name: 'new-project' | 'open-project' | 'examples' | 'shortcuts' }
  | { name: 'leave-project'; runs: number; leave: () => unknown }
  | { name: 'link-files'; circuitId?: Id }
  | { name: 'conflicts'; files: string[]; decide: (edits: Edits) => unknown }
  | { name: 'history'; circuitId: Id; from?: number; to?: number }
  | { name: 'sweep'; circuitId: Id }
  | { name: 'annotate'; kind: Item['kind']; item: Annotated }
  | { name: 'truth-table'; table: TruthTable; circuit?: CircuitDetail }
  | { name: 'read-settings'; circuit: CircuitDetail }
  | { name: 'edit-source'; circuit: CircuitDetail; source: SourceText }
  | { name: 'import-examples'; file: File };

class Dialogs {
  current = $state.raw<DialogRequest>();

  open(request: DialogRequest): void {
    this.current = request;
  }

  readonly close = (): void => {
    this.current = undefined;
  };
}

export const dialogs = new Dialogs();
