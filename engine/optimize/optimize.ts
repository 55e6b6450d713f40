import { aigDepth, type AigNetwork, compact } from '../network/aig.ts';
import { Budget } from '../support/budget.ts';
import { Random } from '../support/random.ts';
import { mergeEquivalent } from './choices.ts';
import { randomScript, runScript, SCRIPTS } from './scripts.ts';
import { balanceSums } from './sum-balance.ts';

interface OptimizeOptions {
  goal: 'area' | 'depth';
  /** `quick` is a few passes and `normal` a full script. `deep` goes on until the budget ends or nothing more is found. */
  effort: 'quick' | 'normal' | 'deep';
  /** With the area goal: depth is lowered to this bound first, as far as it goes, and then kept there. */
  maxDepth?: number;
  /** Once this runs out, the best graph so far is returned. */
  budget?: Budget;
  random?: Random;
}

/** A deep run ends after so many rounds in a row without a better graph. */
const PATIENCE = 60;
/** A deep run returns to its best graph once it has strayed this far above it. */
const STRAY = 1.04;
const DEPTH_ROUNDS = { quick: 1, normal: 4, deep: 4 };

/** An equivalent graph that is no worse by the goal. */
export function optimizeAig(network: AigNetwork, options: OptimizeOptions): AigNetwork {
  const { goal, effort, budget = new Budget(), random } = options;
  const depthBound = options.maxDepth ?? (goal === 'depth' ? 0 : Infinity);
  const keepDepth = depthBound < Infinity;
  const excess = (graph: AigNetwork): number => Math.max(0, aigDepth(graph) - depthBound);
  let best = compact(network);
  /** Takes a graph that is as good as the best, and says whether it was better. */
  const offer = (graph: AigNetwork): boolean => {
    const loss = excess(graph) - excess(best) || graph.aig.andCount - best.aig.andCount;
    if (loss <= 0) best = graph;
    return loss < 0;
  };

  if (effort !== 'quick') offer(mergeEquivalent(best, budget));
  const script = effort === 'quick' ? SCRIPTS.quick : SCRIPTS.full;
  offer(runScript(best, script, { keepDepth, budget, random }));
  // The script comes only after the last round, since it spends the slack that the next round would need.
  let shallow = best;
  for (let round = 0; round < DEPTH_ROUNDS[effort] && excess(shallow) > 0; round++) {
    const next = balanceSums(shallow, { maxDepth: depthBound, budget });
    if (excess(next) >= excess(shallow)) break;
    shallow = next;
  }
  if (shallow !== best) offer(runScript(shallow, SCRIPTS.quick, { keepDepth, budget, random }));
  if (effort !== 'deep') return best;

  const chance = random ?? new Random(1);
  let current = best;
  for (let idle = 0; idle < PATIENCE && best.aig.andCount > 0 && !budget.exhausted; idle++) {
    if (chance.chance(excess(current) > 0 ? 0.5 : 0.1)) {
      current = balanceSums(current, { maxDepth: depthBound, budget, random: chance });
    }
    current = runScript(current, randomScript(chance), { keepDepth, budget, random: chance });
    if (offer(current)) idle = 0;
    if (excess(current) > excess(best) || current.aig.andCount > STRAY * best.aig.andCount) current = best;
  }
  return best;
}
