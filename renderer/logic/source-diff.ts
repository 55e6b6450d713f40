import { structuredPatch } from 'diff';
import type { CircuitDetail, SourceText } from '../api/types.ts';

const CONTEXT_LINES = 3;
/** Files that are too unlike to align in this time are only said to differ. */
const PATIENCE_MS = 500;

export interface DiffLine {
  kind: 'file' | 'remark' | 'same' | 'added' | 'removed';
  text: string;
  /** Its number in the older and in the newer file. */
  before?: number;
  after?: number;
}

type Revision = Pick<CircuitDetail, 'sources' | 'settings'>;

function fileDiff(name: string, before?: SourceText, after?: SourceText): DiffLine[] {
  const heading: DiffLine = { kind: 'file', text: `${name}${before ? (after ? '' : ' (removed)') : ' (added)'}` };
  const isWhole = [before, after].every((file) => !file || (file.text !== undefined && !file.truncated));
  if (before?.digest === after?.digest) return [];
  if (!isWhole) return [heading, { kind: 'remark', text: 'The file changed. It is binary, or too long to compare.' }];
  const options = { context: CONTEXT_LINES, timeout: PATIENCE_MS };
  const patch = structuredPatch('', '', before?.text ?? '', after?.text ?? '', '', '', options);
  if (!patch) return [heading, { kind: 'remark', text: 'The file changed too much to compare line by line.' }];
  if (patch.hunks.length === 0) return [heading, { kind: 'remark', text: 'Its bytes changed, but its text did not.' }];
  const lines = [heading];
  for (const hunk of patch.hunks) {
    if (lines.length > 1) lines.push({ kind: 'remark', text: '⋯' });
    let { oldStart, newStart } = hunk;
    for (const line of hunk.lines) {
      const text = line.slice(1);
      if (line[0] === '-') lines.push({ kind: 'removed', text, before: oldStart++ });
      else if (line[0] === '+') lines.push({ kind: 'added', text, after: newStart++ });
      else if (line[0] === ' ') lines.push({ kind: 'same', text, before: oldStart++, after: newStart++ });
    }
  }
  return lines;
}

/** The import options as one more file, with a line for each. */
function optionsFile({ settings }: Revision): SourceText {
  const given = Object.entries(settings).filter(([, value]) => value && JSON.stringify(value) !== '{}');
  const text = given
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}\n`)
    .sort()
    .join('');
  return { name: 'Import options', role: 'source', bytes: text.length, digest: text, text, truncated: false };
}

/** What changed between two revisions, file by file, with a few lines around each change. */
export function revisionDiff(older: Revision, newer: Revision): DiffLine[] {
  const [before, after] = [older, newer].map(
    (revision) => new Map([...revision.sources, optionsFile(revision)].map((file) => [file.name, file])),
  );
  return [...new Set([...after.keys(), ...before.keys()])].flatMap((name) =>
    fileDiff(name, before.get(name), after.get(name)),
  );
}
