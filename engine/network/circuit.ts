import { Aig, type AigNetwork, compact, copyCones, type Literal, TRUE } from './aig.ts';
import type { Ports } from './ports.ts';

/** Incompletely specified logic, the papers' `[f, c]`: output i must equal `values[i]` wherever `cares[i]` is 1. */
export interface Specification {
  aig: Aig;
  /** Where an output is free, this is the value that the file listed. */
  values: Literal[];
  cares: Literal[];
}

/** The one form that every reader makes. */
export interface Circuit extends Specification {
  ports: Ports;
}

export function hasDontCares({ cares }: Specification): boolean {
  return cares.some((care) => care !== TRUE);
}

/** The same circuit with every don't care read as its listed value. */
export function withoutDontCares<S extends Specification>(specification: S): S {
  return { ...specification, ...fullySpecified(listedNetwork(specification)) };
}

/** The logic as the file listed it, which is one way to meet the specification. */
export function listedNetwork({ aig, values }: Specification): AigNetwork {
  return compact({ aig, outputs: values });
}

export function fullySpecified({ aig, outputs }: AigNetwork): Specification {
  return { aig, values: outputs, cares: outputs.map(() => TRUE) };
}

/** Frees every output wherever `care`, a function of the same inputs, is 0. */
export function withInputCare<S extends Specification>(specification: S, source: Aig, care: Literal): S {
  const aig = new Aig(specification.aig.inputCount, specification.aig.andCount);
  const values = copyCones(specification.aig, specification.values, aig);
  const [possible] = copyCones(source, [care], aig);
  const cares = copyCones(specification.aig, specification.cares, aig).map((own) => aig.and(own, possible));
  return { ...specification, aig, values, cares };
}
