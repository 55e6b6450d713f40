import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { explained } from '../../db/connect.ts';
import type { ProjectFile } from '../../db/project-file.ts';
import type { Id, LinkState } from '../api.ts';
import { problemOf } from '../problems.ts';
import { changedFiles, type LinkedPaths, readLinked, stampOf } from './disk-files.ts';

const pathsRecord = z.object({
  files: z.array(z.string()).min(1),
  care: z.string().optional(),
  folders: z.array(z.string()).optional(),
});

/** A circuit's link as it was last looked at. */
interface Observation {
  key: string;
  revision: number;
  stamps: Map<string, string>;
  state: LinkState | undefined;
}

/**
 * The files that a project's circuits follow. The project holds only a random key for each link, and the paths are in
 * the user's settings folder. So a project shows no path to those who get it, and cannot point at their files.
 */
export class Links {
  private readonly file: ProjectFile;
  private readonly folder: string;
  private observations = new Map<Id, Observation>();

  constructor(file: ProjectFile, settingsFolder: string) {
    this.file = file;
    this.folder = join(settingsFolder, 'links');
  }

  pathsOf(id: Id): LinkedPaths | undefined {
    const key = z.uuid().safeParse(this.file.circuits.links().get(id)).data;
    try {
      return key === undefined ? undefined : pathsRecord.parse(JSON.parse(readFileSync(this.recordPath(key), 'utf8')));
    } catch {
      // The link was made on another machine.
      return undefined;
    }
  }

  set(id: Id, paths: LinkedPaths): void {
    const key = randomUUID();
    try {
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(this.recordPath(key), JSON.stringify(paths));
    } catch (error) {
      throw explained(error, this.folder);
    }
    this.file.circuits.setLink(id, key);
  }

  /** The state of each link. Files are read only when their stamps have changed, so this is cheap to poll. */
  states(): Map<Id, LinkState | undefined> {
    const { circuits } = this.file;
    const current = [...circuits.links()].map(([id, key]): [Id, Observation] => {
      const { revision } = circuits.get(id);
      const last = this.observations.get(id);
      const isFresh =
        last?.key === key &&
        last.revision === revision &&
        [...last.stamps].every(([path, stamp]) => stampOf(path) === stamp);
      return [id, isFresh ? last : this.observe(id, key, revision)];
    });
    this.observations = new Map(current);
    return new Map(current.map(([id, { state }]) => [id, state]));
  }

  private observe(circuitId: Id, key: string, revision: number): Observation {
    const stamps = new Map<string, string>();
    const paths = this.pathsOf(circuitId);
    if (!paths) return { key, revision, stamps, state: undefined };
    const state: LinkState = { folder: dirname(paths.files[0]), changed: [] };
    try {
      const disk = readLinked(paths, (path) => stamps.has(path) || stamps.set(path, stampOf(path)));
      state.changed = changedFiles(this.file.circuits.source({ circuitId, revision }), disk);
    } catch (error) {
      state.problem = problemOf(error);
    }
    return { key, revision, stamps, state };
  }

  private recordPath(key: string): string {
    return join(this.folder, `${key}.json`);
  }
}
