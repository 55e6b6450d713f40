import { assemble } from '../design/assemble.ts';
import { planFor } from '../design/decisions.ts';
import { type MappedLogic, type Measured, noteMoved, unmoved } from '../design/designs.ts';
import { lower, type Lowered } from '../design/lower.ts';
import { freedomsOf } from '../design/retiming/movable.ts';
import { editable, relowered } from '../design/retiming/relower.ts';
import type { NamedNetlist } from '../formats/format.ts';
import type { Circuit } from '../network/circuit.ts';
import { tidyLuts } from '../network/lut-builder.ts';
import { delaysOf } from '../network/lut-network.ts';
import type { Netlist } from '../network/netlist.ts';
import { NamedDesign } from '../reuse/design-record.ts';
import { type Graft, graftOf, overlayOf } from '../reuse/graft.ts';
import { type DesignRecord, encodeRecord, type MappingRecord } from '../reuse/record.ts';
import { retimedAgain, retimedRecordOf } from '../reuse/retimed.ts';
import { mix, hashOfText } from '../support/hash.ts';
import type { DesignFlow, PlanChoice, Resumption } from './design-flow.ts';
import { runSteps } from './design-script.ts';
import { searches } from './options.ts';
import { PASSES } from './passes.ts';
import { PatchSearch } from './patch-search.ts';
import { purposeOf, REUSED } from './reuse.ts';
import { wordSteps } from './word-steps.ts';
import type { Run } from './run.ts';
import { parseScript } from './script.ts';

/** After an edit, the critical paths are worked on if the period has grown by more than this share. */
const SLOWER = 0.01;
/** A run starts afresh if the design grows by more than both of these, beyond a cell for each gate and latch that an edit adds. */
const MOST_GROWTH = { share: 0.03, cells: 20 };
/** The shares of a fresh run's work that go to the clock after an edit, and to the clock and the cells without one. */
const SHARES = { edited: 0.1, speed: 0.3, cells: 1 };

const sourceSizeOf = ({ aig, ports }: Circuit): number => aig.andCount + ports.latches.length;

/** Differs if the logic, a hard cell or a line's number does. */
function digestOf({ aig, values, ports, source }: Circuit): number {
  const lines = source?.nets.map(({ line = 0 }) => line) ?? [];
  const parts = [aig.fanin0.subarray(0, aig.nodeCount), aig.fanin1.subarray(0, aig.nodeCount), values, lines];
  const parameters = JSON.stringify([ports.latches, ports.hardCells?.map((cell) => cell.parameters)]);
  return parts.reduce(
    (hash: number, part) => Array.from(part).reduce((sum, one) => mix(sum, one), hash),
    hashOfText(parameters),
  );
}

/** A finished design, with what it carries for a later run. */
export function withRecord(
  { design: written, mapped: last }: Measured,
  flow: DesignFlow,
  circuit: Circuit,
): NamedNetlist {
  if (!last || circuit.given) return written;
  const mapped = unmoved(last);
  const { options, goal, host } = flow;
  const { prepared, script: steps } = flow.choiceOf(mapped).coded;
  const { plan } = mapped.lowered;
  const named = new NamedDesign(prepared);
  const earlier = host.earlier?.design;
  // The script that a quick run records has no passes, and uses no states.
  const searching = ['use-states', ...PASSES.filter(({ kind }) => kind === 'pass').map(({ name }) => name)];
  const hasPasses = last.script.some((step) => searching.includes(step.split(' ')[0]));
  const isSearched = earlier?.isSearched || (options.script === undefined ? searches(options) : hasPasses);
  const retimed = mapped === last ? undefined : retimedRecordOf(mapped, last);
  const history = { runs: (earlier?.runs ?? 0) + 1, isSearched, retimed };
  const design = {
    steps,
    words: wordSteps(circuit.ports),
    ...named.decisionsOf(plan),
    period: mapped.period,
    area: last.area,
    sourceSize: sourceSizeOf(circuit),
    digest: digestOf(circuit),
    ...history,
  };
  const record = encodeRecord({
    purpose: purposeOf(options),
    design,
    ...named.logicOf(lower(prepared, plan, goal.fabric), mapped),
  });
  return { ...written, ports: { ...written.ports, record } };
}

/** A run on a design that goes on from an earlier one. */
export class DesignReuse implements Resumption {
  readonly steps: readonly string[];
  readonly earlier: DesignRecord;
  private readonly record: MappingRecord;
  private readonly isEdited: boolean;
  private begun: { named: NamedDesign; lowered: Lowered; graft: Graft; patch: PatchSearch } | undefined;

  constructor(circuit: Circuit, record: MappingRecord) {
    const earlier = record.design as DesignRecord;
    this.steps = earlier.steps;
    this.record = record;
    this.earlier = earlier;
    this.isEdited = digestOf(circuit) !== earlier.digest;
  }

  get reused(): Run['reused'] {
    return this.begun && { keptCells: this.begun.graft.keptCells, isEdited: this.isEdited };
  }

  /** The first design: the earlier plan and LUTs, and a patch. */
  begin(flow: DesignFlow, usual: PlanChoice): MappedLogic {
    const { prepared } = usual.coded;
    const named = new NamedDesign(prepared, this.earlier);
    const plain = planFor(prepared.decisions, usual.thresholds);
    const flips = named
      .earlierDecisions()
      .flatMap((isTaken, at) => (isTaken === !plain.has(prepared.decisions[at]) ? [at] : []));
    const lowered = lower(prepared, flow.planOf({ ...usual, flips }), flow.goal.fabric);
    const { inputs, outputs } = named.portsOf(lowered);
    const graft = graftOf(lowered.specification, overlayOf(this.record, inputs, outputs));
    const patch = new PatchSearch(graft, flow.goal.fabric);
    const first = this.offer(flow, lowered, patch.whole);
    if (!first) throw new Error('its LUTs close a loop');
    this.begun = { named, lowered, graft, patch };
    return first;
  }

  /** Takes the place of the objective's script. */
  async run(flow: DesignFlow): Promise<void> {
    const { goal, options } = flow;
    const { earlier, isEdited } = this;
    flow.reach('earlier netlist');
    await this.mapPatch(flow);
    await this.retime(flow);
    const run = (script: string): Promise<void> => runSteps(flow, parseScript(script, goal.fabric));
    const patched = flow.best;
    flow.reach('search');
    // Retiming leaves only LUTs, and the earlier figures are those with dedicated multiplexers.
    if (earlier.retimed) await run('dedicated-muxes');
    const { best } = flow;
    const growth = best.area - earlier.area - Math.max(0, sourceSizeOf(flow.circuit) - earlier.sourceSize);
    if (searches(options) && isEdited && growth > Math.max(MOST_GROWTH.cells, MOST_GROWTH.share * earlier.area))
      throw new Error('too much of its search would be lost');
    const { period } = earlier.retimed ?? earlier;
    const wanted = goal.bound ?? (options.objective === 'area' ? Infinity : (1 + SLOWER) * period);
    const isSlow = best.period > Math.max(wanted, period);
    if (searches(options) && (isSlow || !isEdited)) {
      const hasMuxes = best.logic.cells.some(({ kind }) => kind === 'dedicated-mux');
      // The passes work on LUTs alone, and have to start level with their own results.
      if (hasMuxes) await flow.replace(() => this.offer(flow, patched.lowered, tidyLuts(patched.logic)));
      // The earlier cells no longer tell which of them are a module's boundary.
      const { cuts } = flow.choiceOf(best).coded.prepared.machine;
      const mayMove = !earlier.retimed || !cuts.some(({ isBoundary }) => isBoundary);
      const speedUp = mayMove ? `speed-up share=${isEdited ? SHARES.edited : SHARES.speed}` : '';
      await run(`${speedUp}; ${isEdited ? '' : `save-cells share=${SHARES.cells}`}; dedicated-muxes`);
      if (hasMuxes) this.offer(flow, best.lowered, best.logic);
    }
    await run('finish');
  }

  /** Gives the patched design the earlier run's moves, and the LUTs that were found after them. */
  private async retime(flow: DesignFlow): Promise<void> {
    const { retimed } = this.earlier;
    const { best: from, circuit, goal } = flow;
    const { machine } = flow.choiceOf(from).coded.prepared;
    const design = retimed && editable(from);
    if (!design) return;
    const numbers = this.begun?.named.adderNumbers();
    const surroundings = {
      freedoms: freedomsOf(circuit, machine),
      fabric: goal.fabric,
      adderOf: (adder: number) => numbers?.get(adder),
    };
    const { lowered, logic } = relowered(retimedAgain(design, retimed, surroundings), from.lowered);
    noteMoved(lowered.ports, from);
    await flow.replace(() => this.offer(flow, lowered, logic));
  }

  private offer(flow: DesignFlow, lowered: Lowered, logic: Netlist): MappedLogic | undefined {
    return flow.offer(lowered, logic, { method: REUSED, script: [] });
  }

  /** Maps the patch to be fast, and then to be small within the earlier period. */
  private async mapPatch(flow: DesignFlow): Promise<void> {
    const { goal, options, host } = flow;
    const { lowered, graft, patch } = this.begun as NonNullable<typeof this.begun>;
    if (graft.patch.aig.andCount === 0) return;
    const timingNow = (): ReturnType<DesignFlow['timingOf']> | undefined => {
      const assembled = assemble(lowered, patch.whole);
      return assembled && flow.timingOf({ assembled });
    };
    const period = Math.max(this.earlier.period, goal.bound ?? 0);
    let timing = timingNow();
    if (timing && flow.first.period > period) {
      patch.mapShallowest({
        arrivals: timing.earliestArrivals(),
        offsets: new Int32Array(lowered.specification.values.length),
      });
      timing = timingNow();
    }
    if (!timing) return;
    const { depth, delays } = delaysOf(timing.timingFor(period));
    if (goal.fabric.hasLogicCells) delays.registered = lowered.registered;
    for (const logic of await patch.search({ depth, delays }, options, { ...host, skips: 'methods' }))
      this.offer(flow, lowered, logic);
  }
}
