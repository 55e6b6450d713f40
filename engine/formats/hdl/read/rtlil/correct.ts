import type { Remark } from '../../yosys/run-script.ts';
import { reviewCases } from './cases.ts';
import { refuseDelayedStart } from './delays.ts';
import { checkConnections, reviewWidths } from './instances.ts';
import { reviewMemories } from './memories.ts';
import { lowerPowers } from './powers.ts';
import { reviewReals } from './reals.ts';
import { reviewResetOnly } from './reset-only.ts';
import { exposeResets } from './resets.ts';
import type { Review } from './review.ts';
import { parseRtlil, printRtlil } from './rtlil.ts';
import { startSmallRamsAtZero } from './small-rams.ts';
import { reviewTwoState } from './two-state-wires.ts';
import { testUndrivenExactly } from './undriven.ts';
import { reviewUnmatched } from './unmatched.ts';
import { guardWrites } from './writes.ts';
import { restoreZ } from './z/lost-z.ts';
import { hasZ, lowerZ } from './z/lower-z.ts';

/**
 * Corrects a design as a frontend has elaborated it, where Yosys would go on to read it otherwise than a simulator does.
 * At this stage its `case` statements and its memories are still whole.
 */
export function correctDesign(rtlil: string, warnings: readonly Remark[], review: Review): string {
  const design = parseRtlil(rtlil);
  const modules = design.filter((module) => module.keyword === 'module' && module.attribute('blackbox') === undefined);
  checkConnections(modules, review);
  reviewWidths(modules, warnings, review);
  reviewReals(design, warnings, review);
  for (const module of modules) reviewResetOnly(module, review);
  const hadZ = restoreZ(modules, warnings, review);
  for (const module of modules) {
    refuseDelayedStart(module, review);
    reviewUnmatched(module, review);
    reviewCases(module, review);
    reviewTwoState(module, review);
    reviewMemories(module, review);
    guardWrites(module, review);
    startSmallRamsAtZero(module);
    exposeResets(module);
    lowerPowers(module);
  }
  if (rtlil.includes(' switch ')) testUndrivenExactly(modules, review);
  if (hadZ || hasZ(rtlil, review))
    lowerZ(
      modules,
      design.filter((module) => !modules.includes(module)),
      review,
    );
  return printRtlil(design);
}
