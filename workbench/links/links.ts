import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { explained } from '../../db/connect.ts';
import type { ProjectFile } from '../../db/project-file.ts';
import type { LastReadRecord } from '../../db/records.ts';
import { InputError } from '../../engine/support/errors.ts';
import type { Id, LinkState } from '../api.ts';
import { problemOf } from '../problems.ts';
import { stampOf } from './disk-files.ts';
import { findDesign, type Former, requireSettled, treeOf } from './find-design.ts';
import { folderOf, type Link, linkRecord } from './link-record.ts';
import { merge } from './merge.ts';

/** A poll looks at so many of a link's paths, and the next goes on from there. */
const PATHS_IN_A_POLL = 2000;
const SETTINGS = 'the import options';

/** A circuit's link as it was last looked at. */
interface Observation {
  /** Changes when the circuit or its link does. */
  version: string;
  state: LinkState | undefined;
  /** Undefined while the files are being read. */
  stamps?: [path: string, stamp: string][];
  polled: number;
}

/**
 * The files that a project's circuits follow. The project holds only a random key for each link, and the paths are in
 * the user's settings folder. So a project shows no path to those who get it, and cannot point at their files.
 */
export class Links {
  private readonly file: ProjectFile;
  private readonly folder: string;
  private readonly onChange: () => void;
  private observations = new Map<Id, Observation>();

  constructor(file: ProjectFile, settingsFolder: string, onChange: () => void) {
    this.file = file;
    this.folder = join(settingsFolder, 'links');
    this.onChange = onChange;
  }

  linkOf(id: Id): Link | undefined {
    const key = z.uuid().safeParse(this.file.circuits.links().get(id)?.key).data;
    try {
      return key === undefined ? undefined : linkRecord.parse(JSON.parse(readFileSync(this.recordPath(key), 'utf8')));
    } catch {
      // The link was made on another machine.
      return undefined;
    }
  }

  set(id: Id, link: Link, lastRead: LastReadRecord): void {
    const key = randomUUID();
    try {
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(this.recordPath(key), JSON.stringify(link));
    } catch (error) {
      throw explained(error, this.folder);
    }
    this.file.circuits.setLink(id, key);
    this.file.circuits.setLastRead(id, lastRead);
  }

  /** A linked circuit's latest source, with what it was when it was last read from disk. */
  formerOf(circuitId: Id): Required<Omit<Former, 'chosen'>> {
    const { circuits } = this.file;
    return {
      source: circuits.source({ circuitId, revision: circuits.get(circuitId).revision }),
      lastRead: circuits.lastRead(circuitId),
    };
  }

  /** The state of each link as it was last seen. A link that has changed is looked at meanwhile, and `onChange` follows. */
  states(): Map<Id, LinkState | undefined> {
    const current = [...this.file.circuits.links()].map(([id, { version }]): [Id, Observation] => {
      const last = this.observations.get(id);
      if (last?.version === version) return [id, last];
      const link = this.linkOf(id);
      const observation = {
        version,
        state: link && { folder: folderOf(link), changed: [], edited: [], conflicts: [] },
        polled: 0,
      };
      if (link) void this.observe(id, observation);
      return [id, observation];
    });
    this.observations = new Map(current);
    return new Map(current.map(([id, { state }]) => [id, state]));
  }

  /** Files are read only when a stamp has changed, so this is cheap to call often. */
  poll(): void {
    for (const [id, observation] of this.observations) {
      const { stamps = [], polled } = observation;
      const due = stamps.slice(polled, polled + PATHS_IN_A_POLL);
      observation.polled = polled + PATHS_IN_A_POLL < stamps.length ? polled + PATHS_IN_A_POLL : 0;
      if (due.some(([path, stamp]) => stampOf(path) !== stamp)) void this.observe(id, observation);
    }
  }

  /** Reads a link's files now. */
  async look(id: Id): Promise<{ state: LinkState; stamps: Map<string, string> }> {
    const link = this.linkOf(id);
    if (!link) throw new InputError('this circuit follows no files on this machine');
    const tree = treeOf(link);
    const state: LinkState = { folder: folderOf(link), changed: [], edited: [], conflicts: [] };
    try {
      const former = this.formerOf(id);
      const { changed, edited, conflicts, hasNewSettings } = merge(
        former.source,
        former.lastRead,
        requireSettled(await findDesign(link, former, tree)),
      );
      Object.assign(state, {
        changed: hasNewSettings && changed.length === 0 ? [link.list ? basename(link.list) : SETTINGS] : changed,
        edited,
        conflicts,
      });
    } catch (error) {
      state.problem = problemOf(error);
    }
    return { state, stamps: tree.stamps };
  }

  private async observe(id: Id, observation: Observation): Promise<void> {
    observation.stamps = undefined;
    // The circuit may have been unlinked meanwhile, or the project closed.
    const seen = await this.look(id).catch(() => undefined);
    if (!seen) return;
    const isNews = JSON.stringify(seen.state) !== JSON.stringify(observation.state);
    Object.assign(observation, { state: seen.state, stamps: [...seen.stamps], polled: 0 });
    if (isNews) this.onChange();
  }

  private recordPath(key: string): string {
    return join(this.folder, `${key}.json`);
  }
}
