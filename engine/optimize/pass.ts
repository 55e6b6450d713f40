import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';

export interface PassOptions {
  /** Refuses changes that deepen the graph. */
  keepDepth?: boolean;
  /** Also takes changes that save nothing, since they open the way for later passes. */
  zeroGain?: boolean;
  /** Once this runs out, a pass leaves the rest of the graph as it is. */
  budget?: Budget;
  /** Breaks ties by chance. */
  random?: Random;
}
