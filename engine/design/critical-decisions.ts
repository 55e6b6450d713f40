import { type Decision, LEAST_BITS, type Prepared } from './decisions.ts';
import type { MappedLogic } from './designs.ts';
import type { LatePaths } from './level-timing.ts';

/** The decisions whose chains and control pins lie on a design's late paths, by their positions. */
export function criticalDecisions(
  { machine, decisions }: Prepared,
  { lowered, assembled }: MappedLogic,
  { ends, isLate }: LatePaths,
): number[] {
  const lateInputs = new Set(
    lowered.fixedCells.filter((_, at) => isLate[assembled.fixed[at]]).map(({ input }) => input),
  );
  const isCritical = (decision: Decision): boolean => {
    if (lowered.plan.has(decision)) return false;
    if ('chain' in decision) {
      const late = decision.chain.bits.filter(({ input }) => lateInputs.has(input) || lateInputs.has(input + 1));
      return late.length >= (decision.kind === 'chain' ? 1 : LEAST_BITS[decision.kind]);
    }
    const { kind, control } = decision;
    return machine.ports.latches.some(
      ({ name }, at) => machine.registers[at]?.[kind] === control && ends.has(`${name} (${kind})`),
    );
  };
  return decisions.flatMap((decision, at) => (isCritical(decision) ? [at] : []));
}
