import { assemble } from '../design/assemble.ts';
import type { MappedLogic, Measured } from '../design/designs.ts';
import type { LoweredMapping } from '../design/sum-luts.ts';
import type { Circuit } from '../network/circuit.ts';
import { Budget } from '../support/budget.ts';
import type { Obligations } from '../verify/obligations.ts';
import { type Proof, PROOF_WORK, prove } from '../verify/prove.ts';
import { verifyNetlist } from '../verify/verify-netlist.ts';
import type { Stretch } from './certify.ts';
import type { DesignFlow } from './design-flow.ts';
import { bytesOf } from './lineage.ts';
import { directWorkFor } from './run-prover.ts';

/** The passes end early by so many times the longest that a design has taken to finish and prove. */
const RESERVE = 2;
/** Proofs on the way may take this share of the time that has passed. */
const CHECKPOINT_SHARE = 0.15;

/**
 * Proves a design's run. Against the clock it also proves designs on the way, which shows how much time to leave for the
 * last proof, and gives the run something recent to keep if that proof does not end.
 */
export class DesignProver {
  /** Of the designs that were not proved directly. */
  readonly certificates = new WeakMap<Measured, Uint8Array>();
  private readonly circuit: Circuit;
  private readonly flow: DesignFlow;
  private checked: MappedLogic | undefined;
  /** The best design that has been proved. */
  private proved: Measured | undefined;
  private readonly milliseconds = { longest: 0, all: 0 };

  constructor(circuit: Circuit, flow: DesignFlow) {
    this.circuit = circuit;
    this.flow = flow;
  }

  async checkpoint(): Promise<void> {
    const { flow, milliseconds } = this;
    const { clock, signal } = flow.host;
    const began = Date.now();
    const isDue = milliseconds.all <= CHECKPOINT_SHARE * 1000 * clock.seconds && began < flow.deadline;
    if (clock.deadline === Infinity || !isDue || this.checked === flow.best || signal?.aborted) return;
    const design = flow.finished((this.checked = flow.best));
    if (flow.options.verify && (await this.holds(design, clock.deadline))) this.proved = design;
    const taken = Date.now() - began;
    milliseconds.all += taken;
    milliseconds.longest = Math.max(milliseconds.longest, taken);
    flow.deadline = clock.deadline - RESERVE * milliseconds.longest;
  }

  /** Gives this design if it is proved, and else an earlier one that is. */
  async prove(best: Measured): Promise<Measured | undefined> {
    const { flow, proved } = this;
    if (best.design === proved?.design) return best;
    if (await this.holds(best, proved ? flow.host.clock.lastMoment : Infinity)) return best;
    if (proved) return proved;
    const fallback = flow.given ?? flow.finished(flow.first);
    return fallback.design !== best.design && (await this.holds(fallback, Infinity)) ? fallback : undefined;
  }

  /** A design that is wrong is a fault of ours, and ends the run. */
  private async holds(measured: Measured, deadline: number): Promise<boolean> {
    const { design, method } = measured;
    const budget = deadline < Infinity ? new Budget({ work: PROOF_WORK, deadline }) : undefined;
    const { status, difference } = await verifyNetlist(this.circuit, design, budget, (obligations) =>
      this.decide(measured, obligations, deadline),
    );
    if (status === 'different')
      throw new Error(`the design from the ${method} method failed its proof: ${difference?.cause}`);
    return status === 'proved';
  }

  /** Proves a design directly where that is quicker, and else by the patches of its logic. */
  private async decide(measured: Measured, obligations: Obligations, deadline: number): Promise<Proof> {
    const { specification, netlist, labels } = obligations;
    const { host, options } = this.flow;
    const stretches = this.stretchesTo(measured);
    const bytes = bytesOf(stretches.flatMap(({ links }) => links));
    const work = directWorkFor(bytes, options.time, specification.aig.andCount);
    const direct = await prove(specification, netlist, new Budget({ work: bytes > 0 ? work : PROOF_WORK, deadline }));
    if (direct.status === 'proved' && bytes > 0) host.lineage?.settle(stretches[stretches.length - 1].end);
    if (direct.status !== 'undecided' || bytes === 0) return direct;
    const certificate = await (await import('./certify.ts')).certificateOf(this.circuit, stretches, labels);
    const { proveByCertificate } = await import('../verify/certificate.ts');
    const budget = deadline < Infinity ? new Budget({ deadline }) : undefined;
    const proof = await proveByCertificate(specification, netlist, certificate, budget);
    if (proof.status === 'undecided') return prove(specification, netlist, budget);
    this.certificates.set(measured, certificate);
    return proof;
  }

  private stretchesTo(measured: Measured): Stretch[] {
    const { precursors, host } = this.flow;
    const stretches: Stretch[] = [];
    for (
      let mapping: LoweredMapping | undefined = measured.mapped;
      mapping;
      mapping = precursors.get(stretches[0].start)
    ) {
      const { lowered, logic: end } = mapping;
      const links = host.lineage?.leadingTo(end) ?? [];
      const around: Stretch['around'] = (logic) => assemble(lowered, logic);
      stretches.unshift({
        start: links[0]?.from.netlist ?? end,
        links,
        end,
        specification: lowered.specification,
        around,
      });
    }
    return stretches;
  }
}
