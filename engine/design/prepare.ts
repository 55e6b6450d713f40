import type { Fabric } from '../fabric/fabric.ts';
import type { Circuit } from '../network/circuit.ts';
import { Budget } from '../support/budget.ts';
import { sensitivitiesOf } from '../verify/sensitive-pins.ts';
import { decisionsIn, type Prepared } from './decisions.ts';
import { findEqualLatches } from './equal-latches.ts';
import { withoutForks } from './forks.ts';
import type { Machine } from './machine.ts';
import { withUnreachedFree } from './reached-states.ts';
import { liveInputs, pruned, simplified, swept, withFewerGates } from './simplify.ts';

/** The search for equal latches may take this much work, and so much more for each gate. */
const INDUCTION_WORK = { least: 1e8, perGate: 1e4 };

/** Does all that is the same for every plan. Only a design that was read for its family loses latches. */
export function prepare(circuit: Circuit, whole: Machine, fabric: Fabric, optimization: Budget): Prepared {
  const removesLatches = circuit.ports.inference?.merge === true;
  let machine = simplified(whole, []);
  if (removesLatches) {
    const budget = new Budget({ work: INDUCTION_WORK.least + INDUCTION_WORK.perGate * machine.aig.andCount });
    const { outputs, latches } = circuit.ports;
    const sensitivities = sensitivitiesOf(circuit);
    const names = new Set(latches.flatMap(({ name }, at) => (sensitivities[outputs.length + at] ? [name] : [])));
    const isSensitive = (latch: number): boolean => names.has(whole.ports.latches[latch].name);
    machine = simplified(machine, findEqualLatches(machine, isSensitive, budget));
  }
  if (!circuit.given) {
    machine = swept(pruned(machine, liveInputs(machine, !removesLatches)), new Budget());
    machine = simplified(swept(withFewerGates(machine, optimization), new Budget()), []);
  }
  if (fabric.carry) machine = withoutForks(pruned(machine, liveInputs(machine, !removesLatches)));
  const live = liveInputs(machine, !removesLatches);
  machine = withUnreachedFree(pruned(machine, live));
  return { machine, live, decisions: decisionsIn(machine, live, fabric) };
}
