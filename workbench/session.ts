import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { z } from 'zod';

const RECENT_PROJECTS = 12;

const sessionRecord = z.object({
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  /** The project that was open at the end. */
  project: z.string().optional().catch(undefined),
  /** Where the placers and packers are looked for before the PATH. */
  toolsFolder: z.string().optional().catch(undefined),
  recent: z.array(z.object({ path: z.string(), view: z.string().optional() })).catch([]),
  window: z
    .object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive(), maximized: z.boolean() })
    .optional()
    .catch(undefined),
});

type SessionState = z.infer<typeof sessionRecord>;

/** The platform's place for settings, unless CAREMAP_HOME names another. */
export function settingsFolder(): string {
  const { CAREMAP_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (CAREMAP_HOME) return CAREMAP_HOME;
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Caremap');
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Caremap');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'caremap');
}

export function defaultProjectsFolder(): string {
  return join(homedir(), 'Documents', 'Caremap');
}

/** What comes back at the next start. It is a convenience, so a file that cannot be read or written stops nothing. */
export class Session {
  readonly folder: string;
  private readonly path: string;
  private unsaved: SessionState | undefined;

  constructor(folder: string) {
    this.folder = folder;
    this.path = join(folder, 'session.json');
  }

  /** Read afresh each time, since the desktop and `caremap serve` share the file. */
  get state(): SessionState {
    try {
      return this.unsaved ?? sessionRecord.parse(JSON.parse(readFileSync(this.path, 'utf8')));
    } catch {
      return sessionRecord.parse({});
    }
  }

  update(changes: Partial<SessionState>): void {
    this.unsaved = { ...this.state, ...changes };
    try {
      const draft = `${this.path}.${process.pid}`;
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(draft, JSON.stringify(this.unsaved, undefined, 2));
      renameSync(draft, this.path);
      this.unsaved = undefined;
    } catch {
      // It is kept in memory instead.
    }
  }

  viewOf(path: string): string | undefined {
    return this.state.recent.find((entry) => entry.path === path)?.view;
  }

  /** Notes a project as the open one. */
  remember(path: string, view: string | undefined): void {
    const others = this.state.recent.filter((entry) => entry.path !== path);
    this.update({ project: path, recent: [{ path, view }, ...others].slice(0, RECENT_PROJECTS) });
  }
}
