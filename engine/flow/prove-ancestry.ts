import type { Specification } from '../network/circuit.ts';
import { restated } from '../network/convert.ts';
import type { Derived } from '../network/derivation.ts';
import type { Netlist } from '../network/netlist.ts';
import { Budget, WORK_PER_SECOND } from '../support/budget.ts';
import { PROOF_WORK, prove } from '../verify/prove.ts';
import { isHinted } from './ancestry.ts';
import type { Candidate } from './candidate.ts';

/** Nearly every proof ends within this work, so a stop does not cut one shorter. */
const USUAL_WORK = { least: 10 * WORK_PER_SECOND, perGate: 3e4 };
/** A result that takes more than this to prove directly is mostly quicker to prove by way of its start. */
const DIRECT_WORK = 2 * WORK_PER_SECOND;
/** The steps after a start only improve on a netlist that is proved, so they get a multiple of that work or of the search's. */
const STEPS_WORK = { timesUsual: 6, timesSearch: 3 };

interface ProofLimits {
  signal?: AbortSignal;
  /** The length of a search against the clock. */
  time?: number;
  /** The moment at which such a run gives up the steps after a start. */
  lastMoment?: number;
  /** Whether the steps may take all of `mostWork`. */
  isPatient?: boolean;
  usualWork?: number;
  mostWork?: number;
}

/** Proves a netlist by way of its ancestors, each of which differs far less from the one before than from the specification. */
export class AncestryProver {
  private readonly specification: Specification;
  private readonly limits: ProofLimits;
  private readonly usualWork: number;
  /** Whether each netlist that has been tried was proved. */
  private readonly outcomes = new WeakMap<Netlist, boolean>();

  constructor(specification: Specification, limits: ProofLimits = {}) {
    this.specification = specification;
    this.limits = limits;
    this.usualWork = limits.usualWork ?? USUAL_WORK.least + USUAL_WORK.perGate * specification.aig.andCount;
  }

  /** Gives the netlists of an ancestry that it has proved. `fallback` is tried if there is no other. */
  async prove(ancestry: readonly Candidate[], fallback: Candidate): Promise<Candidate[]> {
    const { specification, outcomes, usualWork } = this;
    const [start, last] = [ancestry[0], ancestry[ancestry.length - 1]];
    const triesDirectly = ancestry.length > 1 && !outcomes.has(start.netlist);
    if (triesDirectly && (await holds(specification, last, new Budget({ work: Math.min(DIRECT_WORK, usualWork) }))))
      return [last];
    await this.proveInTurn(ancestry);
    const proved = ancestry.filter(({ netlist }) => outcomes.get(netlist));
    if (proved.length > 0 || fallback.netlist === start.netlist) return proved;
    return (await holds(specification, fallback, new Budget({ work: usualWork }))) ? [fallback] : [];
  }

  /** Does ahead of time what the proof of any descendant will need: the start, and all up to the last hinted step. */
  prepare(ancestry: readonly Candidate[]): Promise<void> {
    return this.proveInTurn(ancestry.slice(0, Math.max(0, ancestry.findLastIndex(isHinted)) + 1));
  }

  /** Whether an ancestry has a hinted step that no proof has come to yet. */
  isBehind(ancestry: readonly Candidate[]): boolean {
    const outcomes = ancestry.map(({ netlist }) => this.outcomes.get(netlist));
    const reached = outcomes.lastIndexOf(true);
    return outcomes[reached + 1] !== false && ancestry.findLastIndex(isHinted) > reached;
  }

  private async proveInTurn(ancestry: readonly Candidate[]): Promise<void> {
    const { outcomes, usualWork } = this;
    const { signal, time, lastMoment = Infinity, isPatient, mostWork = PROOF_WORK } = this.limits;
    let deadline = Infinity;
    const cancelled = (): boolean => Date.now() > deadline || (!!signal?.aborted && budget.spent > usualWork);
    const budget: Budget = new Budget({ work: mostWork, cancelled });
    const [start] = ancestry;
    if (!outcomes.has(start.netlist)) outcomes.set(start.netlist, await holds(this.specification, start, budget));

    const { timesUsual, timesSearch } = STEPS_WORK;
    const work = Math.max(timesUsual * usualWork, timesSearch * (time ?? 0) * WORK_PER_SECOND);
    const steps = isPatient ? budget : budget.part(work);
    // SAT on a multiplier takes several times its counted work, so a run against the clock also watches the clock here.
    if (time !== undefined) deadline = Math.min(lastMoment, Date.now() + (1000 * work) / WORK_PER_SECOND);
    // A leap that fails has to leave work for the single steps.
    const leapBudget = (): Budget => steps.part(Math.min(usualWork, steps.remaining / 4));
    let at = ancestry.findLastIndex(({ netlist }) => outcomes.get(netlist));
    for (let leaps = true; at >= 0 && at + 1 < ancestry.length && Date.now() < deadline;) {
      const [from, next] = ancestry.slice(at);
      // One leap over all the steps before the next hinted one mostly costs little more than the first of them.
      let end = at + 1;
      while (leaps && !isHinted(next) && end + 1 < ancestry.length && !isHinted(ancestry[end + 1])) end++;
      if (end > at + 1) {
        leaps = await this.follows(from.netlist, ancestry[end], leapBudget());
        // The specification has more inner signals than a netlist, so it may be the easier of the two to compare with.
        leaps ||= await holds(this.specification, ancestry[end], leapBudget());
        if (!leaps) continue;
      } else if (outcomes.get(next.netlist) === false || !(await this.follows(from.netlist, next, steps))) {
        return void outcomes.set(next.netlist, false);
      }
      outcomes.set(ancestry[(at = end)].netlist, true);
    }
  }

  /** Proves a candidate against an ancestor that is right. */
  private async follows(from: Netlist, candidate: Candidate, budget: Budget): Promise<boolean> {
    const earlier = isHinted(candidate) ? (candidate.derivation as Derived[]) : [];
    // A round in the derivation need not be the last thing that the step did.
    const rounds =
      earlier.at(-1)?.netlist === candidate.netlist ? earlier : [...earlier, { netlist: candidate.netlist }];
    for (const { netlist, hints } of rounds) {
      const isEqual =
        hints && (await (await import('../verify/follow-hints.ts')).followHints(from, netlist, hints, budget));
      if (!isEqual && budget.exhausted) return false;
      if (!isEqual && !(await holds(restated(this.specification, from), { ...candidate, netlist }, budget)))
        return false;
      from = netlist;
    }
    return true;
  }
}

async function holds(specification: Specification, { netlist, method }: Candidate, budget: Budget): Promise<boolean> {
  const { status } = await prove(specification, netlist, budget);
  if (status === 'different') throw new Error(`the netlist from the ${method} method failed its proof`);
  return status === 'proved';
}
