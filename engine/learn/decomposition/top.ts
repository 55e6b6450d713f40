import type { Cover } from '../rows.ts';
import { isEvidenceOfXor } from './intersections.ts';
import { SEEN_OFF, SEEN_ON, type Variable, type WorkingTable } from './working-table.ts';

/** What a pattern that no example has is taken for. */
export type Unseen = 'dontKnow' | 'dontCare';

const onShare = ({ on, off }: Cover): number => on.count / (on.count + off.count);

/** Top case 5: whether the cofactors by a variable, out of a support of `supportSize`, are complements. */
export function isTopXor(
  table: WorkingTable,
  variable: Variable,
  [low, high]: readonly Cover[],
  supportSize: number,
  unseen: Unseen,
): boolean {
  const lowLabels = table.labelsByPattern(low, variable);
  const highLabels = table.labelsByPattern(high, variable);
  let shared = 0;
  for (const [pattern, labels] of lowLabels) {
    const others = highLabels.get(pattern);
    if (others === undefined) continue;
    // A pattern with both labels speaks neither for nor against.
    if (labels === (SEEN_OFF | SEEN_ON) || others === (SEEN_OFF | SEEN_ON)) continue;
    if (labels === others) return false;
    shared++;
  }
  if (unseen === 'dontCare') return true;
  const chanceToDiffer = onShare(low) * (1 - onShare(high)) + onShare(high) * (1 - onShare(low));
  const sizes: [number, number] = [lowLabels.size, highLabels.size];
  return isEvidenceOfXor({ variables: supportSize - 1, sizes, shared }, chanceToDiffer);
}
