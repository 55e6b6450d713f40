import type { EventMessage, Startup } from './api.ts';
import type { Session } from './session.ts';
import type { SpawnWorker } from './workers/protocol.ts';

/** All that differs between the desktop and `caremap serve`. */
export interface Host {
  kind: Startup['host'];
  spawnWorker: SpawnWorker;
  /** How many runs go at once. */
  workers: number;
  session: Session;
  /** Where projects go that the page makes by name. */
  projectsFolder: string;
  examplesFolder: string;
  /** Where a page without native dialogs may pick files to link. */
  sourcesFolder?: string;
  send: (message: EventMessage) => void;
  /** A native dialog that asks for a folder or files to link. It gives none if the user cancels. */
  askForSources?: (kind: 'folder' | 'files') => Promise<string[]>;
  /** Native dialogs. Each gives undefined if the user cancels. */
  dialogs?: {
    /** A path where there is no file. */
    newProject: () => Promise<string | undefined>;
    openProject: () => Promise<string | undefined>;
  };
}
