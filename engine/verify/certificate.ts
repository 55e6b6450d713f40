import type { Netlist } from '../network/netlist.ts';
import { decodePatches } from '../network/patch-bytes.ts';
import { Budget, WORK_PER_SECOND } from '../support/budget.ts';
import { PatchChecker } from './check-patches.ts';
import type { Claim } from './miter.ts';
import { type Proof, PROOF_WORK, prove } from './prove.ts';
import type { Decider } from './verify-netlist.ts';

/** Far more than a run spends on a byte of its patches. */
const WORK_PER_BYTE = 2000;
/** For what is either easy or not meant to be proved this way: a netlist without its certificate, and against its end. */
const SHORT_WORK = { direct: WORK_PER_SECOND, last: 10 * WORK_PER_SECOND, perCell: 1e5 };

/**
 * Proves a netlist by way of a certificate: encoded patches, of which the first holds a netlist that can be proved
 * directly, and the last one that is much like this one. Undecided where the certificate is damaged or for another claim.
 */
export async function proveByCertificate(
  claim: Claim,
  netlist: Netlist,
  certificate: Uint8Array,
  budget: Budget = new Budget({ work: PROOF_WORK + WORK_PER_BYTE * certificate.length }),
): Promise<Proof> {
  const [first] = decodePatches(certificate);
  const start = first?.netlist;
  const fits = start?.inputCount === netlist.inputCount && start.outputs.length === netlist.outputs.length;
  if (!fits || (await prove(claim, start, budget.part(PROOF_WORK))).status !== 'proved') return { status: 'undecided' };
  const reached = await new PatchChecker(budget).follow(start, certificate, claim);
  const last = new PatchChecker(budget.part(SHORT_WORK.last + SHORT_WORK.perCell * netlist.cells.length));
  return reached ? last.check(reached, { netlist }, claim) : { status: 'undecided' };
}

/** Decides the obligations of a netlist by a certificate where they are hard, and directly where there is none or it fails. */
export function certified(certificate: Uint8Array | undefined, budget?: Budget): Decider {
  return async ({ specification, netlist }) => {
    if (!certificate) return prove(specification, netlist, budget);
    let proof = await prove(specification, netlist, (budget ?? new Budget()).part(SHORT_WORK.direct));
    if (proof.status === 'undecided') proof = await proveByCertificate(specification, netlist, certificate, budget);
    return proof.status === 'undecided' ? prove(specification, netlist, budget) : proof;
  };
}
