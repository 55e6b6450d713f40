import { LimitError } from '../support/errors.ts';
import { BALANCED_SLACK, type Candidate, type Front } from './candidate.ts';
import { METHODS } from './methods.ts';
import type { MapOptions } from './options.ts';
import type { Problem, StartTask, TaskRunner } from './tasks.ts';

/** The method that maps any circuit. */
export const FALLBACK_METHOD = 'structural';
const METHOD_WORK = 3e6;
/** A method that the user named gets a second try with this much. */
const NAMED_METHOD_WORK = 1e9;
const POLISH_WORK = 5e6;

/** One pass without search: a start from each method that is cheap on this circuit, and a short walk on the best. */
export async function mapOnce(
  runner: TaskRunner,
  { specification, fabric }: Problem,
  options: MapOptions,
  front: Front,
): Promise<{ starts: Candidate[]; warnings: string[] }> {
  const { objective, maxDepth = Infinity, seed } = options;
  const isBalanced = objective === 'balanced' && maxDepth === Infinity;
  const goal = objective === 'area' && maxDepth === Infinity ? 'area' : 'depth';
  const common = { seed, work: Infinity, deadline: Infinity, goal, maxDepth } as const;
  const starts: Candidate[] = [];
  const warnings: string[] = [];
  const tryMethod = async (method: string, methodWork: number): Promise<boolean> => {
    const task: StartTask = {
      ...common,
      method,
      methodWork,
      variant: 0,
      mostCells: -1,
      slack: isBalanced ? BALANCED_SLACK : 0,
    };
    const { candidates } = await runner.run(task);
    starts.push(...candidates);
    return candidates.length > 0;
  };
  if (options.method === 'auto') {
    for (const { name } of METHODS)
      if (name === FALLBACK_METHOD || specification.aig.andCount < 20000) await tryMethod(name, METHOD_WORK);
  } else if (
    !(await tryMethod(options.method, 3 * METHOD_WORK)) &&
    !(await tryMethod(options.method, NAMED_METHOD_WORK))
  ) {
    warnings.push(`the ${options.method} method cannot finish on this circuit, so the ${FALLBACK_METHOD} one was used`);
    await tryMethod(FALLBACK_METHOD, METHOD_WORK);
  }
  if (starts.length === 0) throw new LimitError('no method could map this circuit');
  for (const start of starts) front.offer(start);
  if (fabric.cell === 'lut') {
    const { candidates } = await runner.run({
      ...common,
      work: POLISH_WORK,
      maxDepth: front.depthBound,
      move: 'polish',
      from: front.best,
    });
    for (const candidate of candidates) front.offer(candidate);
  }
  return { starts, warnings };
}
