import { expect, test } from 'vitest';
import { revisionDiff } from '../../renderer/logic/source-diff.ts';

const revision = (files, settings = {}) => ({
  settings,
  sources: Object.entries(files).map(([name, text]) => ({ name, text, digest: text, truncated: false })),
});

test('a difference names the changed files, numbers their lines, and includes the import options', () => {
  const older = revision({ 'same.v': 'x\n', 'a.v': 'one\ntwo\n', 'gone.v': 'old\n' });
  const newer = revision({ 'same.v': 'x\n', 'a.v': 'zero\none\n' }, { top: 'cpu', defines: {} });
  expect(revisionDiff(older, newer)).toEqual([
    { kind: 'file', text: 'a.v' },
    { kind: 'added', text: 'zero', after: 1 },
    { kind: 'same', text: 'one', before: 1, after: 2 },
    { kind: 'removed', text: 'two', before: 2 },
    { kind: 'file', text: 'Import options' },
    { kind: 'added', text: 'top: "cpu"', after: 1 },
    { kind: 'file', text: 'gone.v (removed)' },
    { kind: 'removed', text: 'old', before: 1 },
  ]);
  expect(revisionDiff(newer, newer)).toEqual([]);
});
