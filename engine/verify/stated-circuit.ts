import type { Circuit, Specification } from '../network/circuit.ts';
import type { Ports } from '../network/ports.ts';
import { recodingFault, withRecodedLatches, withRecodedStates } from './recoded-states.ts';
import { relationFault, withAddedLatches, withAddedStates } from './related-states.ts';

/** A source's ports with the latches that a netlist says it has: its state codes, then its added latches. Or why that cannot be. */
export function statedPorts(source: Ports, { recoded, relation, latches }: Ports): Ports | string {
  const fault = recoded && recodingFault(source, recoded);
  if (fault) return fault;
  const coded = recoded ? withRecodedLatches(source, recoded) : source;
  return relation ? (relationFault(coded, relation) ?? withAddedLatches(coded, relation, latches)) : coded;
}

/** The same for the whole circuit, once its ports have passed. `closure` asks that no recoded register leave its codes. */
export function statedCircuit(source: Circuit, ports: Ports): { circuit: Circuit; closure?: Specification } {
  const coded = ports.recoded ? withRecodedStates(source, ports.recoded) : { circuit: source };
  return ports.relation?.added.length ? { ...coded, circuit: withAddedStates(source, coded.circuit, ports) } : coded;
}
