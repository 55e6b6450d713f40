import type { NamedNetlist } from '../formats/format.ts';
import type { AigNetwork } from '../network/aig.ts';
import { type Circuit, circuitOf, withoutDontCares } from '../network/circuit.ts';
import { type Proof, prove } from '../verify/prove.ts';
import type { Verification } from '../verify/verify-netlist.ts';
import type { MapOptions } from './options.ts';

type Reading = Pick<MapOptions, 'ignoreDontCares' | 'reachable'>;

/** What a run has to meet. */
export interface Obligation {
  circuit: Circuit;
  /** With `reachable`: the states that the circuit is right in, which a proof must show that it never leaves. */
  reached?: AigNetwork;
  warnings: string[];
}

/** A circuit with the don't cares that hold in every state. */
async function specified(circuit: Circuit, ignoreDontCares: boolean): Promise<Circuit> {
  if (ignoreDontCares) return withoutDontCares(circuit);
  return circuit.ports.hardCells ? (await import('../design/idle-pins.ts')).withIdlePinsFree(circuit) : circuit;
}

export async function obligationOf(original: Circuit, { ignoreDontCares, reachable }: Reading): Promise<Obligation> {
  const circuit = await specified(original, ignoreDontCares);
  if (!reachable) return { circuit, warnings: [] };
  if (circuit.ports.latches.length === 0)
    return { circuit, warnings: ['the circuit has no latches, so no state is unreachable'] };
  const found = (await import('../minimize/reachable.ts')).withUnreachableFree(circuit);
  const warnings = found.complete
    ? []
    : ['the machine is too large to traverse whole, so only some unreachable states were used'];
  return { circuit: found.circuit, reached: found.reached, warnings };
}

/** Shows that the machine never leaves the states in which its netlist is right. */
export async function proveInvariant(
  original: Circuit,
  { reached }: Obligation,
  { ignoreDontCares }: Reading,
): Promise<Proof> {
  if (!reached) return { status: 'proved' };
  const { invariantObligations } = await import('../minimize/transitions.ts');
  const { specification, logic } = invariantObligations(
    ignoreDontCares ? withoutDontCares(original) : original,
    reached,
  );
  const invariant = await prove(specification, logic);
  if (invariant.status === 'different') throw new Error('the set of reachable states is not inductive');
  return invariant;
}

/** Proves a run's netlist afresh, with its certificate if it has one. The circuit must have been read with its `inference`. */
export async function verifyRun(
  given: Circuit,
  design: NamedNetlist,
  reading: Reading,
  certificate?: Uint8Array,
): Promise<Verification> {
  const circuit = await circuitOf(given, design.ports);
  const obligation = await obligationOf(circuit, reading);
  const { certified } = await import('../verify/certificate.ts');
  const { verifyNetlist } = await import('../verify/verify-netlist.ts');
  const result = await verifyNetlist(obligation.circuit, design, undefined, certified(certificate));
  return result.status === 'proved' ? { ...result, ...(await proveInvariant(circuit, obligation, reading)) } : result;
}
