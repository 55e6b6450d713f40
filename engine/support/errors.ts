/** Where in a user's file something is. */
export interface Place {
  file?: string;
  line?: number;
}

/** A remark on a user's input, as `FILE:LINE: cause` with whichever parts are known. */
export function located(cause: string, { file, line }: Place): string {
  if (file === undefined) return line === undefined ? cause : `line ${line}: ${cause}`;
  return line === undefined ? `${file}: ${cause}` : `${file}:${line}: ${cause}`;
}

/** A fault in what the user gave us: a file, an option or a combination of them. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** The cause alone, without its place. */
  readonly reason: string;
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(reason: string, place: Place = {}) {
    super(located(reason, place));
    this.reason = reason;
    this.file = place.file;
    this.line = place.line;
  }
}

/** A budget of work, time or nodes ran out. Callers with another route catch it through `attempt`. */
export class LimitError extends Error {
  override readonly name = 'LimitError';
}

/** Runs `work`, giving undefined where it hits a limit. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
