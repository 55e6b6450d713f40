import { bitAt } from '../examples.ts';
import { isEvidenceOfXor } from './intersections.ts';
import type { CoverSurvey, Variable } from './working-table.ts';

/** What a pattern that no example has is taken for. */
export type Unseen = 'dontKnow' | 'dontCare';

/** Top case 5: whether the cofactors by a variable are complements. */
export function isTopXor({ table, patterns, support }: CoverSurvey, variable: Variable, unseen: Unseen): boolean {
  const labels = new Map<number, number>();
  const sizes: [number, number] = [0, 0];
  const ones = [0, 0];
  let shared = 0;
  for (const [label, rows] of [patterns.off, patterns.on].entries()) {
    for (const row of rows) {
      const pattern = table.patternWithout(row, variable);
      const other = labels.get(pattern);
      if (other === label) return false;
      if (other === undefined) labels.set(pattern, label);
      else shared++;
      sizes[bitAt(variable.column, row)]++;
      ones[bitAt(variable.column, row)] += label;
    }
  }
  if (unseen === 'dontCare') return true;
  const [low, high] = [ones[0] / sizes[0], ones[1] / sizes[1]];
  return isEvidenceOfXor({ variables: support.length - 1, sizes, shared }, low * (1 - high) + high * (1 - low));
}
