import type { MappedLogic, Measured } from '../design/designs.ts';
import type { Circuit } from '../network/circuit.ts';
import { Budget } from '../support/budget.ts';
import { PROOF_WORK } from '../verify/prove.ts';
import { verifyNetlist } from '../verify/verify-netlist.ts';
import type { DesignFlow } from './design-flow.ts';

/** The passes end early by so many times the longest that a design has taken to finish and prove. */
const RESERVE = 2;
/** Proofs on the way may take this share of the time that has passed. */
const CHECKPOINT_SHARE = 0.15;

/**
 * Proves a design's run. Against the clock it also proves designs on the way, which shows how much time to leave for the
 * last proof, and gives the run something recent to keep if that proof does not end.
 */
export class DesignProver {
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
  private async holds({ design, method }: Measured, deadline: number): Promise<boolean> {
    const budget = deadline < Infinity ? new Budget({ work: PROOF_WORK, deadline }) : undefined;
    const { status, difference } = await verifyNetlist(this.circuit, design, budget);
    if (status === 'different')
      throw new Error(`the design from the ${method} method failed its proof: ${difference?.cause}`);
    return status === 'proved';
  }
}
