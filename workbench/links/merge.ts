import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { CircuitSource, StoredFile } from '../../db/circuits.ts';
import type { LastReadRecord } from '../../db/records.ts';
import type { Edits } from '../api.ts';

// A linked circuit's files can change in two places: on disk, and here, in Caremap. What they were when they were last
// read tells which it was, as a common ancestor does in version control.

type Files = Pick<CircuitSource, 'files' | 'care'>;

export function digestOf({ bytes }: StoredFile): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export function digestsOf({ files, care }: Files): Record<string, string> {
  return Object.fromEntries([...files, ...(care ? [care] : [])].map((file) => [file.name, digestOf(file)]));
}

/** The files that were edited or added here. */
export function ownFiles({ files }: Files, { digests }: LastReadRecord): StoredFile[] {
  const nameOf = namesakeIn(Object.keys(digests), new Set(files.map(({ name }) => name)));
  return files.filter((file) => digests[nameOf(file.name)] !== digestOf(file));
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function isSameValue(a: unknown, b: unknown): boolean {
  const sorted = (_: string, value: unknown): unknown =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([x], [y]) => (x < y ? -1 : 1))) : value;
  return JSON.stringify(a, sorted) === JSON.stringify(b, sorted);
}

/** Settings with the changes that were made on disk since they were last read. */
export function mergedValue<Value>(here: Value, last: Value, disk: Value): Value {
  if (isSameValue(last, disk)) return here;
  if (!isRecord(here) || !isRecord(disk ?? last)) return disk;
  const [before, after]: Record<string, unknown>[] = [last, disk].map((value) => (isRecord(value) ? value : {}));
  const keys = Object.keys({ ...here, ...after });
  const entries = keys.map((key) => [key, mergedValue(here[key], before[key], after[key])]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Gives the name among `names` that means the same file. A file that was imported or added by hand lacks its folders. */
export function namesakeIn(names: Iterable<string>, taken: ReadonlySet<string>): (name: string) => string {
  const all = new Set(names);
  const byEnd = new Map<string, string[]>();
  for (const name of all)
    if (!taken.has(name)) byEnd.set(posix.basename(name), [...(byEnd.get(posix.basename(name)) ?? []), name]);
  return (name) => {
    if (all.has(name)) return name;
    const [only, other] = (byEnd.get(posix.basename(name)) ?? []).filter(
      (one) => one.endsWith(`/${name}`) || name.endsWith(`/${one}`),
    );
    return other === undefined ? (only ?? name) : name;
  };
}

export interface Differences {
  /** The names of the files that were changed, added or removed on disk. */
  changed: string[];
  /** Those of the files that were edited, removed or restored here. */
  edited: string[];
  /** Those that are both, so that one version has to give way. */
  conflicts: string[];
  hasNewSettings: boolean;
}

/** How a circuit differs from its files, and its source after a reload. Files that were added here always stay. */
export function merge(
  here: CircuitSource,
  lastRead: LastReadRecord,
  disk: CircuitSource,
  edits: Edits = 'keep',
): Differences & { source: CircuitSource } {
  const withCare = ({ files, care }: Files): StoredFile[] => (disk.care && care ? [...files, care] : files);
  const onDisk = new Map(withCare(disk).map((file) => [file.name, file]));
  const byDiskName = <Value>(entries: [string, Value][]): Map<string, Value> => {
    const nameOf = namesakeIn(onDisk.keys(), new Set(entries.map(([name]) => name)));
    return new Map(entries.map(([name, value]) => [nameOf(name), value]));
  };
  const stored = byDiskName(withCare(here).map((file) => [file.name, file]));
  const last = byDiskName(Object.entries(lastRead.digests));
  const differences: Differences = {
    changed: [],
    edited: [],
    conflicts: [],
    hasNewSettings: !isSameValue(here.settings, disk.settings),
  };
  const files: StoredFile[] = [];
  for (const name of new Set([...onDisk.keys(), ...stored.keys()])) {
    const [own, theirs] = [stored.get(name), onDisk.get(name)];
    const [ownDigest, diskDigest] = [own, theirs].map((file) => file && digestOf(file));
    const [isOwn, isChanged] = [ownDigest, diskDigest].map(
      (digest) => ownDigest !== diskDigest && digest !== last.get(name),
    );
    const isEdited = isOwn && (isChanged || theirs !== undefined || !lastRead.added?.includes(name));
    if (isChanged) differences.changed.push(name);
    if (isEdited) differences.edited.push(name);
    if (isEdited && isChanged) differences.conflicts.push(name);
    const givesWay = isEdited && (edits === 'discard' || (edits === 'discard-conflicts' && isChanged));
    const file = isOwn && !givesWay ? own : theirs;
    if (file) files.push({ name, bytes: file.bytes });
  }
  const care = disk.care ? files.find(({ name }) => name === disk.care?.name) : here.care;
  return { ...differences, source: { files: files.filter((file) => file !== care), care, settings: disk.settings } };
}
