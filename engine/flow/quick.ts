import { hasDontCares, type Specification } from '../network/circuit.ts';
import { BALANCED_SLACK, type Candidate, type Front } from './candidate.ts';
import type { MapOptions } from './options.ts';
import type { Problem, StartTask, TaskRunner } from './tasks.ts';

/** The method that maps any circuit. */
const FALLBACK_METHOD = 'structural';
/** A method that the user named gets a first try with little work, and a second with much. */
const NAMED_METHOD_WORK = [1e7, 1e9];
/** Quick mode's work grows with the circuit, so that a small file is done in the time that Node takes to start. */
const WORK_PER_GATE = { method: 4000, polish: 3000 };
const METHOD_WORK = { least: 1e6, most: 3e7 };
const MOST_POLISH_WORK = 1e7;
/** A circuit of fewer gates gets one method and no walk. */
const SMALL_GATES = 400;
/** With more inputs than this, and no don't cares, the file's own structure is the only cheap start. */
const MOST_FLAT_INPUTS = 70;
const MOST_TABLE_INPUTS = 16;

export interface FirstMapping {
  starts: Candidate[];
  warnings: string[];
}

/** One pass without search: a start from each method that is cheap on this circuit, and a short walk on the best. */
export async function mapOnce(
  runner: TaskRunner,
  problem: Problem,
  options: MapOptions,
  front: Front,
): Promise<FirstMapping> {
  const { specification, fabric } = problem;
  const { objective, maxDepth = Infinity, seed } = options;
  const goal = objective === 'area' && maxDepth === Infinity ? 'area' : 'depth';
  const slack = objective === 'balanced' && maxDepth === Infinity ? BALANCED_SLACK : 0;
  const common = { seed, work: Infinity, deadline: Infinity, goal, maxDepth } as const;
  const gates = specification.aig.andCount;
  const starts: Candidate[] = [];
  const warnings: string[] = [];
  const tryMethod = async (method: string, methodWork: number, mostGates = Infinity): Promise<boolean> => {
    const task: StartTask = { ...common, method, methodWork, variant: 0, mostGates, mostCells: -1, slack };
    const { candidates } = await runner.run(task);
    for (const candidate of candidates) front.offer(candidate);
    starts.push(...candidates);
    return candidates.length > 0;
  };

  if (options.method === 'auto') {
    const work = Math.min(METHOD_WORK.most, Math.max(METHOD_WORK.least, WORK_PER_GATE.method * gates));
    for (const method of cheapMethods(specification)) await tryMethod(method, work, 2 * gates);
    // The file's structure takes about one LUT for every `lutSize` gates.
    if (starts.length === 0 || front.best.cells * fabric.lutSize > gates) await tryMethod(FALLBACK_METHOD, work);
  } else {
    for (const work of NAMED_METHOD_WORK) if (starts.length === 0) await tryMethod(options.method, work);
    if (starts.length === 0) {
      warnings.push(
        `the ${options.method} method cannot finish on this circuit, so the ${FALLBACK_METHOD} one was used`,
      );
      await tryMethod(FALLBACK_METHOD, METHOD_WORK.most);
    }
  }
  if (fabric.cell === 'lut' && gates >= SMALL_GATES && options.method === 'auto') {
    const work = Math.min(MOST_POLISH_WORK, WORK_PER_GATE.polish * gates);
    const { candidates } = await runner.run({
      ...common,
      work,
      maxDepth: front.depthBound,
      move: 'polish',
      from: front.best,
    });
    for (const candidate of candidates) front.offer(candidate);
  }
  return { starts, warnings };
}

function cheapMethods(specification: Specification): string[] {
  const { inputCount, andCount } = specification.aig;
  if (inputCount > MOST_FLAT_INPUTS && !hasDontCares(specification)) return [];
  if (andCount < SMALL_GATES)
    return inputCount <= MOST_TABLE_INPUTS ? ['shannon'] : hasDontCares(specification) ? ['cover'] : [];
  return inputCount <= MOST_TABLE_INPUTS ? ['idd', 'bound-set'] : ['idd'];
}
