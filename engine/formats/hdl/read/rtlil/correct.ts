import { reviewCases } from './cases.ts';
import { checkConnections } from './instances.ts';
import { reviewMemories } from './memories.ts';
import type { Review } from './review.ts';
import { parseRtlil, printRtlil } from './rtlil.ts';
import { reviewTwoState } from './two-state-wires.ts';

/**
 * Corrects a design as a frontend has elaborated it, where Yosys would go on to read it otherwise than a simulator does.
 * At this stage its `case` statements and its memories are still whole.
 */
export function correctDesign(rtlil: string, review: Review): string {
  const design = parseRtlil(rtlil);
  const modules = design.filter((module) => module.keyword === 'module' && module.attribute('blackbox') === undefined);
  checkConnections(modules, review);
  for (const module of modules) {
    reviewCases(module, review);
    reviewTwoState(module, review);
    reviewMemories(module, review);
  }
  return printRtlil(design);
}
