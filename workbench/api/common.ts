/** Circuits, example sets and runs are numbered apart. A project never uses a number twice. */
export type Id = number;

/** A file's name, without its folder, and its bytes. */
export interface FileData {
  name: string;
  base64: string;
}

/** A file for the page to offer as a download. */
export interface SavedFile extends FileData {
  warnings: string[];
}

export interface Problem {
  /** `input`: the user can mend it. `limit`: too large to compute. `fault`: our own. */
  kind: 'input' | 'limit' | 'fault';
  /** The cause, without its place. */
  message: string;
  file?: string;
  line?: number;
}

export interface Size {
  cells: number;
  depth: number;
}

export interface Annotated {
  id: Id;
  name: string;
  notes: string;
  /** Milliseconds since 1970. */
  created: number;
}
