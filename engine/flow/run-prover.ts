import type { Specification } from '../network/circuit.ts';
import type { Netlist } from '../network/netlist.ts';
import { encodePatches } from '../network/patch-bytes.ts';
import { Budget, WORK_PER_SECOND } from '../support/budget.ts';
import { counted } from '../support/text.ts';
import { ALWAYS_SIMULATED_INPUTS, PROOF_WORK, prove } from '../verify/prove.ts';
import { type Candidate, LogicFront } from './candidate.ts';
import type { RunClock } from './clock.ts';
import { bytesOf, Lineage, type Link } from './lineage.ts';
import type { MapOptions } from './options.ts';
import { FALLBACK_METHOD } from './quick.ts';

/** Nearly every direct proof that ends at all does so within this work, so a stop does not cut one shorter. */
const USUAL_WORK = { least: 10 * WORK_PER_SECOND, perGate: 3e4 };
/** About what checking takes for each byte of a patch. */
const WORK_PER_BYTE = 60;
const START_WORK_PER_GATE = 1e4;
/** Patches are checked once they take so much memory. */
const MOST_WAITING_BYTES = 2 ** 25;
/** A longer certificate is not kept. */
const MOST_CERTIFICATE_BYTES = 2 ** 28;
/** Against the clock, patches are checked while there is so many times the time that they are expected to take. */
const CAUTION = 2.5;
/** A proof gets this long however late it begins, so that a very short run keeps its result. */
const LEAST_MILLISECONDS = 300;
/** A slice leaves this share of its own time for checking its patches. */
const SLICE_RESERVE = 0.5;
/** What the search waits for the proof of a start, which may be far better than the others: in work, and of its time. */
const START_LIMIT = { timesUsual: 4, share: 0.35 };
/** From this progress on, a search goes on only from starts that are proved. */
const FIRST_PROOF = 0.2;

/** The work for a direct proof that would spare so many bytes of patches their check, and a start of so many gates its own proof. */
export function directWorkFor(bytes: number, time = Infinity, gates = 0): number {
  return Math.max(Math.min(1, time / 20) * WORK_PER_SECOND, (WORK_PER_BYTE * bytes) / 2) + START_WORK_PER_GATE * gates;
}

export function earlierKept(cells: number): string {
  return `the proof of a netlist of ${counted(cells, 'cell')} did not end, so an earlier one is kept`;
}

/** The way from the specification to a netlist: one that is proved directly, and the patches that lead on from it. */
export interface Evidence {
  start: Netlist;
  links: Pick<Link, 'patches'>[];
}

/**
 * Proves the netlists of a run on logic alone. It proves one directly where that is quicker, and else checks the patches
 * that lead to it. A start that it cannot prove, or a patch, is refused, and the search goes on without it.
 */
export class RunProver {
  readonly lineage = new Lineage();
  /** The netlists that are proved. */
  readonly front: LogicFront;
  private readonly specification: Specification;
  private readonly time: number | undefined;
  private readonly clock: RunClock;
  private readonly signal: AbortSignal | undefined;
  private readonly usualWork: number;
  /** With so few inputs the direct proof always ends, and no patch is needed. */
  private readonly isSimulated: boolean;
  /** Null where the evidence has grown too long to keep. */
  private readonly proofs = new WeakMap<Netlist, Evidence | null>();
  private readonly refused = new WeakSet<Netlist>();
  /** When a proof is given up, if the run has a netlist that is proved. */
  private lastMoment: number;
  /** What the last direct proof took, or twice that where it did not end. */
  private direct = { work: 0, milliseconds: 0 };
  /** What checking has taken. It starts with a guess. */
  private readonly checked = { bytes: 1e6, milliseconds: (1e9 * WORK_PER_BYTE) / WORK_PER_SECOND };

  constructor(specification: Specification, options: MapOptions, clock: RunClock, signal?: AbortSignal) {
    this.specification = specification;
    this.front = new LogicFront(options);
    this.time = options.time;
    this.clock = clock;
    this.signal = signal;
    this.usualWork = USUAL_WORK.least + USUAL_WORK.perGate * specification.aig.andCount;
    this.isSimulated = specification.aig.inputCount <= ALWAYS_SIMULATED_INPUTS;
    this.lastMoment = this.isSimulated ? Infinity : clock.lastMoment;
  }

  /** When a slice that begins now has to end, so that there is time to prove what it makes. */
  deadlineAfter(best: Candidate): number {
    const now = Date.now();
    const spare = this.clock.proofDeadline - now - this.millisecondsFor(best);
    return now + spare / (this.isSimulated ? 1 : 1 + SLICE_RESERVE);
  }

  /** Call between slices. It proves as much as must not wait. */
  async keepUp(progress: number, best: Candidate, made: readonly Candidate[]): Promise<void> {
    const { lineage, isSimulated, time } = this;
    if (this.signal?.aborted) return;
    const start = lineage.leadingTo(best.netlist)[0]?.from ?? best;
    const isTimeless = isSimulated && time === undefined;
    if (progress > FIRST_PROOF && !isTimeless && !(isSimulated && this.front.members.length > 0)) {
      const work = Math.min(
        START_LIMIT.timesUsual * this.usualWork,
        START_LIMIT.share * (time ?? Infinity) * WORK_PER_SECOND,
      );
      await this.proveStart(start, start.method === FALLBACK_METHOD ? PROOF_WORK : work);
    }
    const isDue = !isSimulated && CAUTION * this.millisecondsFor(best) > this.clock.proofDeadline - Date.now();
    const large = made.filter(({ netlist }) => bytesOf(lineage.leadingTo(netlist)) > MOST_WAITING_BYTES);
    for (const candidate of [...large, ...(isDue ? [best] : [])])
      if (!this.refuses(candidate)) await this.prove(candidate);
  }

  /** Whether a netlist rests on a start or a patch that could not be proved. */
  refuses({ netlist }: Candidate): boolean {
    return (
      this.refused.has(netlist) || this.lineage.leadingTo(netlist).some(({ from }) => this.refused.has(from.netlist))
    );
  }

  /** Says whether it has proved a netlist. All that it proves on the way joins `front`. */
  async prove(candidate: Candidate): Promise<boolean> {
    const links = this.lineage.leadingTo(candidate.netlist);
    const start = links[0]?.from ?? candidate;
    this.lastMoment = Math.max(this.lastMoment, Date.now() + LEAST_MILLISECONDS);
    const work = this.isSimulated ? PROOF_WORK : directWorkFor(bytesOf(links), this.time);
    // If that fails, there must be time left for the patches.
    const deadline = this.lastMoment - 1.5 * this.millisecondsFor(candidate);
    const isTried = links.length > 0 && work > this.direct.work && Date.now() + this.direct.milliseconds < deadline;
    if (isTried && (await this.proveDirectly(candidate, work, deadline))) return true;
    // With nothing else to go on from, a start that was refused gets all the work that there is.
    this.refused.delete(start.netlist);
    if (!(await this.proveStart(start, PROOF_WORK))) return false;
    for (const link of links) if (!(await this.check(link))) return false;
    return true;
  }

  /** Undefined for a netlist that was proved directly, and where the evidence was too long to keep. */
  evidenceFor({ netlist }: Candidate): Evidence | undefined {
    const evidence = this.proofs.get(netlist);
    return evidence?.links.length ? evidence : undefined;
  }

  private async proveStart(start: Candidate, work: number): Promise<boolean> {
    const { netlist } = start;
    if (!this.proofs.has(netlist) && !this.refused.has(netlist) && !(await this.proveDirectly(start, work)))
      this.refused.add(netlist);
    return this.proofs.has(netlist);
  }

  private async proveDirectly(candidate: Candidate, work: number, deadline?: number): Promise<boolean> {
    const [budget, began] = [this.budget(work, deadline), Date.now()];
    const { status } = await prove(this.specification, candidate.netlist, budget);
    this.direct = { work: (status === 'proved' ? 1 : 2) * budget.spent, milliseconds: Date.now() - began };
    return this.conclude(candidate, status, { start: candidate.netlist, links: [] });
  }

  private async check({ from, to, patches }: Link): Promise<boolean> {
    const { specification, checked } = this;
    if (this.refused.has(to.netlist)) return false;
    const { PatchChecker } = await import('../verify/check-patches.ts');
    const began = Date.now();
    const checker = new PatchChecker(this.budget(this.usualWork + 10 * WORK_PER_BYTE * patches.length));
    const reached = await checker.follow(from.netlist, patches, specification);
    const { status } = await checker.check(reached ?? from.netlist, { netlist: to.netlist }, specification);
    checked.bytes += patches.length;
    checked.milliseconds += Date.now() - began;
    if (status === 'undecided') this.refused.add(to.netlist);
    const earlier = this.proofs.get(from.netlist) ?? null;
    const links = [...(earlier?.links ?? []), { patches: reached ? patches : encodePatches([], to.netlist) }];
    return this.conclude(
      to,
      status,
      earlier && bytesOf(links) <= MOST_CERTIFICATE_BYTES ? { ...earlier, links } : null,
    );
  }

  /** A netlist that is wrong is a fault of ours, and ends the run. */
  private conclude(candidate: Candidate, status: string, evidence: Evidence | null): boolean {
    if (status === 'different') throw new Error(`the netlist from the ${candidate.method} method failed its proof`);
    if (status !== 'proved') return false;
    this.proofs.set(candidate.netlist, evidence);
    this.lineage.settle(candidate.netlist);
    this.front.offer(candidate);
    return true;
  }

  private budget(work: number, deadline = Infinity): Budget {
    if (this.front.members.length > 0) deadline = Math.min(deadline, this.lastMoment);
    const budget: Budget = new Budget({
      work,
      deadline,
      cancelled: () => this.signal?.aborted === true && budget.spent > this.usualWork,
    });
    return budget;
  }

  private millisecondsFor({ netlist }: Candidate): number {
    const { checked } = this;
    if (this.isSimulated) return 1.5 * this.direct.milliseconds;
    return (bytesOf(this.lineage.leadingTo(netlist)) * checked.milliseconds) / checked.bytes;
  }
}
