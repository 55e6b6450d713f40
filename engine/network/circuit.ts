import { Aig, type AigNetwork, compact, copyCones, type Literal, TRUE } from './aig.ts';
import type { Change } from './changes.ts';
import type { Netlist } from './netlist.ts';
import type { SourceMap } from './origins.ts';
import type { Aims, Ports } from './ports.ts';

/** Incompletely specified logic, the papers' `[f, c]`: output i must equal `values[i]` wherever `cares[i]` is 1. */
export interface Specification {
  aig: Aig;
  /** Where an output is free, this is the value that the file listed. */
  values: Literal[];
  cares: Literal[];
}

/**
 * Logic that is cut open at some cells, so that no optimisation can blur them. Their operands are further outputs, and
 * their results further inputs, after the logic's own and in the order of `cells`. A cell reads only earlier ones.
 *
 * - `adder`: one bit of an adder. Its operands are a, b and the carry in. Its results are the carry out and the sum.
 * - `wire`: one bit of a port of a module that is to stay apart.
 * - `operand`: a wire that has the logic around an adder read an operand from the same net as the adder does.
 */
export interface CutLogic extends Specification {
  cells: ('adder' | 'wire' | 'operand')[];
}

/** What else the passes on a design's words could have made of it. */
export interface WordChoices {
  /** Other aims for single passes, each with the share by which it may lower the design's cost, the likeliest first. */
  prospects: { aims: Aims; share: number }[];
  /** The circuit that some aims give. */
  withAims(aims: Aims): Promise<Circuit>;
}

/** The one form that every reader makes. */
export interface Circuit extends Specification {
  ports: Ports;
  /** The same logic, cut at the adders and boundaries that its source has. */
  cut?: CutLogic;
  /** The same logic as another tool mapped it. */
  given?: Netlist;
  /** Its literals are those of `aig`, so a copy of the circuit in another graph has none. */
  source?: SourceMap;
  /** What the passes on its words have changed. */
  changes?: Change[];
  words?: WordChoices;
}

/** Applies a change to a circuit's logic in both of its forms. */
export function withChangedLogic<S extends Specification>(
  original: S,
  change: (logic: Specification) => Specification,
): S {
  const { cut, source, words } = original as Partial<Circuit>;
  return {
    ...original,
    ...change(original),
    ...(cut && { cut: { ...cut, ...change(cut) } }),
    ...(source && { source: undefined }),
    ...(words && { words: undefined }),
  };
}

export function hasDontCares({ cares }: Specification): boolean {
  return cares.some((care) => care !== TRUE);
}

/** The same circuit with every don't care read as its listed value. */
export function withoutDontCares<S extends Specification>(specification: S): S {
  return withChangedLogic(specification, (logic) => fullySpecified(listedNetwork(logic)));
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
  return withChangedLogic(specification, (logic) => {
    const aig = new Aig(logic.aig.inputCount, logic.aig.andCount);
    const values = copyCones(logic.aig, logic.values, aig);
    const [possible] = copyCones(source, [care], aig);
    const cares = copyCones(logic.aig, logic.cares, aig).map((own) => aig.and(own, possible));
    return { aig, values, cares };
  });
}

/** A circuit as some aims build it. One that cannot be built again stays as it is. */
export async function builtFor(circuit: Circuit, aims: Aims): Promise<Circuit> {
  const other = await circuit.words?.withAims(aims);
  return other && other.words !== circuit.words ? other : circuit;
}

/** The circuit that a netlist of a run was mapped from, which may have other words than the one that the run was given. */
export async function circuitOf(circuit: Circuit, { inference }: Ports): Promise<Circuit> {
  return inference ? builtFor(circuit, inference.aims ?? {}) : circuit;
}
