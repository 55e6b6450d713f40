import type { Family } from '../network/ports.ts';
import type { BlockKind } from './target.ts';
import { TARGETS } from './targets.ts';

/** How many of a chip's blocks of one kind some cells take. A cell may take half of one. */
export function blocksTaken(cells: readonly { type: string }[], family: Family, kind: BlockKind): number {
  const uses = TARGETS[family].blocks.filter((use) => use.kind === kind);
  return cells.reduce((sum, { type }) => sum + (uses.find(({ types }) => types.test(type))?.count ?? 0), 0);
}
