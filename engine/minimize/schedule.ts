import type { Bdd, Edge } from '../bdd/bdd.ts';
import { support } from '../bdd/measure.ts';
import { type LevelRule, matchLevels } from './levels.ts';
import { edgesOfSets, type Sets } from './sets.ts';
import { constrain } from './siblings.ts';

/** The two parameters that the paper leaves open. Both count only the levels that the functions use. */
interface Schedule {
  windowSize: number;
  /** Once fewer levels than this remain, `constrain` spends what is left. */
  stopTopDown: number;
}

/** The smallest total over the `dc` suite and the traversal calls: see test/bench/minimize.ts. */
const DEFAULT_SCHEDULE: Schedule = { windowSize: 1, stopTopDown: 0 };

/** Safer transformations first: osm can lose the optimum only above the level that it works on (Theorem 12). */
const STEPS: readonly LevelRule[] = [
  { siblings: 'osm', complement: true },
  { siblings: 'tsm', complement: true },
  { siblings: 'osdm', level: 'osm', complement: true },
  { siblings: 'osdm', level: 'tsm', complement: true },
];

/** Covers by the windowed schedule of Shiple 3.4. */
export function matchInWindows(bdd: Bdd, functions: readonly Sets[], schedule: Schedule = DEFAULT_SCHEDULE): Edge[] {
  const levels = support(bdd, edgesOfSets(functions)).map((variable) => bdd.levels[variable]);
  for (let top = 0; top < levels.length; top += schedule.windowSize) {
    const below = levels[top + schedule.windowSize] ?? bdd.variableCount;
    for (const rule of STEPS) functions = matchLevels(bdd, functions, rule, levels[top], below);
    if (levels.length - top - schedule.windowSize < schedule.stopTopDown) break;
  }
  return functions.map(({ on, off }) => constrain(bdd, on, bdd.or(on, off)));
}
