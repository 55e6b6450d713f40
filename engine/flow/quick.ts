import { hasDontCares, type Specification } from '../network/circuit.ts';
import { BALANCED_SLACK, type Candidate, type LogicFront } from './candidate.ts';
import { type MapOptions, searches } from './options.ts';
import { FEW_INPUTS, isTwoLevel, isWideTable } from './tables.ts';
import type { Settings } from './pass.ts';
import type { ScriptRunner } from './script-runner.ts';
import type { Problem } from './tasks.ts';

/** The method that maps any circuit. */
export const FALLBACK_METHOD = 'structural';
/** A method that the user named gets a first try with little work, and a second with much. */
const NAMED_METHOD_WORK = [1e7, 1e9];
/** Quick mode's work grows with the circuit, so that a small file takes little more than Node's own start. */
const WORK_PER_GATE = 1000;
const LEAST_WORK = { shannon: 2e5, 'bound-set': 1e6 };
const MOST_WORK = 3e7;
/** A cover is found or given up in one pass, so this limit is seldom reached. */
const COVER_WORK = 1e7;
/** A small table of more inputs is sparse, and a cover spends its don't cares better than a Shannon expansion. */
const MOST_DENSE_INPUTS = 7;
/** A large cover with don't cares is worth a second try: as a BDD if it has few inputs, and else optimised. */
const SECOND_TRY = { leastCells: 64, mostBddInputs: 16 };
const WIDE_TABLE_WORK = { least: 1e7, perGate: 1500 };
/**
 * A table with fewer LUTs for each gate than this has structure. The search sizes its starts by the LUTs, which leaves
 * `bound-set` too little work to read such a table, so it gets a try before the search.
 */
const STRUCTURED_TABLE_SHARE = 0.01;
/** AIG optimisation finds more sharing in a collapsed table than expansion does, unless it is so large as to be noise. */
const MOST_OPTIMIZED_TABLE_GATES = 50_000;
/**
 * Before a search, a large circuit is also collapsed, which takes more work than the search gives to a start. The result
 * is mapped only if it has at most `mostShare` of the gates.
 */
const COLLAPSE = { workPerGate: 2.5e4, workPerSecond: 4e7, mostShare: 0.85 };
/** From so many gates on, the stronger route pays for its warm-up. */
const LEAST_GATES = { boundSet: 2000, withDontCares: 500, fullScript: 1500, collapse: 1500 };

interface FirstMapping {
  starts: Candidate[];
  warnings: string[];
}

/** One pass without search: a start from the method that suits the circuit's shape and is cheap on it. */
export async function mapOnce(
  runner: ScriptRunner,
  problem: Problem,
  options: MapOptions,
  front: LogicFront,
): Promise<FirstMapping> {
  const { specification, fabric } = problem;
  const { objective, maxDepth = Infinity, seed } = options;
  const goal = objective === 'area' && maxDepth === Infinity ? 'area' : 'depth';
  const slack = objective === 'balanced' && maxDepth === Infinity ? BALANCED_SLACK : 0;
  const common = { depth: maxDepth, goal, slack, work: Infinity, seed };
  const gates = specification.aig.andCount;
  const starts: Candidate[] = [];
  const warnings: string[] = [];
  const tryMethod = async (method: string, build: number, extra?: Settings, mostGates?: number): Promise<void> => {
    const { candidates } = await runner.run([{ pass: method, settings: { ...common, build, ...extra } }], undefined, {
      mostGates,
    });
    for (const candidate of candidates) front.offer(candidate);
    starts.push(...candidates);
  };

  if (options.method === 'auto') {
    for (const method of tableMethods(specification)) {
      if (starts.length === 0)
        await tryMethod(method, Math.min(MOST_WORK, Math.max(LEAST_WORK[method], WORK_PER_GATE * gates)));
    }
    const isTable = starts.length === 0 && isWideTable(specification);
    if (isTable) {
      const work = WIDE_TABLE_WORK.least + WIDE_TABLE_WORK.perGate * gates;
      await tryMethod('shannon', work);
      if (starts.length === 0 || hasDontCares(specification)) await tryMethod('bdd', work, { optimization: 'none' });
      if (searches(options) && starts.length > 0 && front.best.cells < STRUCTURED_TABLE_SHARE * gates)
        await tryMethod('bound-set', 2 * work);
    }
    if (starts.length === 0 && (hasDontCares(specification) || isTwoLevel(specification))) {
      // A design's logic has been optimised already, so a much larger cover of it is not worth mapping.
      await tryMethod('cover', COVER_WORK, { optimization: 'none' }, problem.delays && 2 * gates);
      if (hasDontCares(specification) && starts.length > 0 && front.best.cells >= SECOND_TRY.leastCells) {
        const isNarrow = specification.aig.inputCount <= SECOND_TRY.mostBddInputs;
        await tryMethod(isNarrow ? 'bdd' : 'cover', COVER_WORK, isNarrow ? { optimization: 'none' } : { covers: 1 });
      }
    }
    // The file's structure takes about one LUT for every `lutSize` gates.
    const mayShareMore = isTable && !hasDontCares(specification) && gates < MOST_OPTIMIZED_TABLE_GATES;
    if (starts.length === 0 || mayShareMore || front.best.cells * fabric.lutSize > 1.5 * gates) {
      const optimization = gates < LEAST_GATES.fullScript ? 'light' : 'full';
      await tryMethod(FALLBACK_METHOD, MOST_WORK, {
        optimization,
        covers: Number(goal === 'area' || searches(options)),
      });
      if (searches(options) && !isTable && gates >= LEAST_GATES.collapse) {
        const work = Math.min(COLLAPSE.workPerGate * gates, COLLAPSE.workPerSecond * (options.time ?? Infinity));
        await tryMethod('collapse', Math.ceil(work), {}, COLLAPSE.mostShare * gates);
      }
    }
  } else {
    for (const work of NAMED_METHOD_WORK) if (starts.length === 0) await tryMethod(options.method, work);
    if (starts.length === 0) {
      warnings.push(
        `the ${options.method} method cannot finish on this circuit, so the ${FALLBACK_METHOD} one was used`,
      );
      await tryMethod(FALLBACK_METHOD, MOST_WORK);
    }
  }
  return { starts, warnings };
}

/** The ways to decompose the truth table that suit a circuit, the best first. */
function tableMethods(specification: Specification): (keyof typeof LEAST_WORK)[] {
  const { inputCount, andCount } = specification.aig;
  const isFree = hasDontCares(specification);
  if (inputCount > FEW_INPUTS) return [];
  if (andCount >= LEAST_GATES[isFree ? 'withDontCares' : 'boundSet']) return ['bound-set', 'shannon'];
  return isFree && inputCount > MOST_DENSE_INPUTS ? [] : ['shannon'];
}
