import { counted, quoted } from '../support/text.ts';
import { builtFor, type Circuit, circuitOf } from '../network/circuit.ts';
import { netlistSize } from '../network/netlist.ts';
import type { MappingRecord } from '../reuse/record.ts';
import { InputError } from '../support/errors.ts';
import { deviceNamed } from '../targets/devices.ts';
import { ruleBreaches } from '../verify/cell-rules.ts';
import { sizeOf } from './candidate.ts';
import { RunClock } from './clock.ts';
import { explore, type RunHost } from './explore.ts';
import { completeOptions, fabricOf, type MapOptions } from './options.ts';
import type { PoolFactory } from './pool.ts';
import { type Obligation, obligationOf, proveInvariant } from './prove-run.ts';
import type { Outcome, ProofStatus, Run, RunHooks } from './run.ts';
import { changesOf } from './run-changes.ts';
import { earlierKept, RunProver } from './run-prover.ts';
import { withoutRows } from './tables.ts';
import { afterWords, aimsFor, wordSteps } from './word-steps.ts';

/** Maps a circuit to a fabric and proves the result. Without `threads`, the search runs on the caller's thread. */
export async function mapCircuit(
  circuit: Circuit,
  given: Partial<MapOptions> = {},
  { signal, onProgress, fitsFlipFlops, earlier }: RunHooks = {},
  threads?: PoolFactory,
): Promise<Run & { moves: number }> {
  const asked = completeOptions(given);
  const fabric = fabricOf(asked);
  const clock = new RunClock(asked.time, onProgress);
  clock.report('first mapping', 0);
  const { latches, hardCells } = circuit.ports;
  const isDesign =
    (latches.length > 0 || hardCells || circuit.cut || circuit.given) && fitsFlipFlops && fabric.flipFlops;
  if (asked.clocks && !isDesign) throw new InputError('the circuit has no flip-flops, so it has no clock to meet');
  const options = { ...asked, script: asked.script && afterWords(asked.script, fabric, Boolean(isDesign)) };
  const isClocked = latches.length > 0 || hardCells !== undefined;
  const tasks = new Map<Circuit, Obligation & { bound: Circuit }>();
  const taskOf = async (own: Circuit): Promise<Obligation & { bound: Circuit }> => {
    const obligation = tasks.get(own) ?? (await obligationOf(own, options));
    const bound =
      tasks.get(own)?.bound ??
      (isClocked
        ? (await import('../verify/sensitive-pins.ts')).withSensitivePinsBound(obligation.circuit)
        : obligation.circuit);
    tasks.set(own, { ...obligation, bound });
    return { ...obligation, bound };
  };
  const attempt = async (own: MapOptions, from?: MappingRecord): Promise<Outcome> => {
    const host = { clock, signal, threads, earlier: from };
    const aims = aimsFor(from?.design ? { script: [...from.design.words, 'finish'].join(';') } : asked, fabric);
    const first = await builtFor(circuit, aims);
    const boundOf = async (other: Circuit): Promise<Circuit> => (await taskOf(other)).bound;
    if (isDesign) return (await import('./map-design.ts')).mapDesign(first, boundOf, own, host);
    const outcome = await mapLogic(await boundOf(first), own, host);
    return isClocked ? withSteadyPins(await boundOf(first), outcome, own) : outcome;
  };
  const outcome = await (earlier
    ? (await import('./reuse.ts')).reusing(earlier, options, Boolean(isDesign), attempt)
    : attempt(options));

  let { proof } = outcome;
  const chosen = await circuitOf(circuit, outcome.ports);
  const obligation = await taskOf(chosen);
  if (proof === 'proved' && (await proveInvariant(chosen, obligation, options)).status !== 'proved') proof = 'unproved';
  const warnings = [...obligation.warnings, ...outcome.warnings, ...(await missedBounds(outcome, options))];
  if (proof === 'unproved') warnings.push("the proof's budget ran out; simulation found no difference");
  const script = outcome.script && [...wordSteps(outcome.ports), outcome.script].join('; ');
  const [changes, stopped] = [changesOf(chosen, outcome.ports), signal?.aborted ?? false];
  return { ...outcome, options: asked, script, proof, stopped, seconds: clock.seconds, warnings, changes };
}

/** Maps a circuit's logic alone. Its latches and hard cells stay as they are. */
async function mapLogic(circuit: Circuit, given: MapOptions, host: RunHost): Promise<Outcome> {
  const { aig, values, cares, ports } = circuit;
  const fabric = fabricOf(given);
  // Between inputs and outputs alone, the fewest levels are the fastest.
  const options: MapOptions = given.objective === 'speed' ? { ...given, objective: 'depth' } : given;
  const specification = { aig, values, cares };
  const prover = options.verify ? new RunProver(specification, options, host.clock, host.signal) : undefined;
  const problem = { specification: await withoutRows(specification), fabric };
  const reuse =
    host.earlier &&
    (await (await import('./reuse-logic.ts')).reusedLogic({ ...specification, ports }, host.earlier, options, host));
  // After an edit, only a first mapping competes with the patched netlist, unless that is too deep.
  const isDone = reuse?.reused.isEdited && netlistSize(reuse.logic).depth <= (options.maxDepth ?? Infinity);
  const own: MapOptions = isDone ? { ...options, effort: 'quick', time: undefined } : options;
  const found = await explore(problem, own, { ...host, prover, lineage: prover?.lineage }, reuse?.logic);
  const warnings = [...found.warnings];
  let { front } = found;
  let proof: ProofStatus = prover ? 'proved' : 'skipped';
  if (prover) host.clock.report('proof', 1, front.best);
  if (prover && !(await prover.prove(front.best))) {
    if (prover.front.members.length === 0 && !prover.refuses(found.first)) await prover.prove(found.first);
    if (prover.front.members.length === 0) proof = 'unproved';
    else {
      warnings.push(earlierKept(front.best.cells));
      ({ front } = prover);
    }
  }
  const evidence = prover?.evidenceFor(front.best);
  const { netlist, cells, depth, method, stages } = front.best;
  const [breach] = ruleBreaches(netlist, fabric);
  if (breach) throw new Error(`in the netlist from the ${method} method, ${breach}`);
  return {
    ports,
    netlist,
    cells,
    depth,
    method,
    stages,
    front: front.members.map(sizeOf),
    proof,
    certificate: evidence
      ? await (await import('./certify.ts')).logicCertificate(circuit, evidence, netlist)
      : undefined,
    warnings,
    ...found.recordOf(front.best),
    ...(reuse && method === 'given' && { reused: reuse.reused, method: reuse.method, script: undefined }),
  };
}

/** Rebuilds the sensitive pins that mapping the logic alone has left with a hazard, and proves that none is left. */
async function withSteadyPins(circuit: Circuit, outcome: Outcome, options: MapOptions): Promise<Outcome> {
  const { withoutHazards } = await import('../design/without-hazards.ts');
  const { verifyHazards, verifyNetlist } = await import('../verify/verify-netlist.ts');
  const design = withoutHazards(circuit, outcome, fabricOf(options)) ?? outcome;
  const size = netlistSize(design.netlist);
  const steady = design === outcome ? outcome : { ...outcome, ...design, ...size, front: [size], optimal: false };
  if (outcome.proof !== 'proved') return steady;
  const { certified } = await import('../verify/certificate.ts');
  const { status, difference } = await (design === outcome
    ? verifyHazards(circuit, design)
    : verifyNetlist(circuit, design, undefined, certified(outcome.certificate)));
  if (status === 'different') throw new Error(`a netlist failed its proof: ${difference?.cause}`);
  return status === 'proved' ? steady : { ...steady, proof: 'unproved' };
}

async function missedBounds({ ports, netlist, depth }: Outcome, options: MapOptions): Promise<string[]> {
  const { maxDepth = Infinity, clocks, device, speed } = options;
  if (depth > maxDepth)
    return [`no netlist within ${counted(maxDepth, 'level')} was found; the shallowest has ${depth}`];
  const design = { ports, netlist, fabric: fabricOf(options) };
  // An oscillator or a PLL may give a clock its frequency where none is asked for.
  const { clocks: estimated = [] } =
    ((clocks || ports.hardCells) && (await import('./estimate.ts')).estimateOf(design, device, speed, clocks)) || {};
  const missed = estimated
    .filter(({ megahertz, target = 0 }) => megahertz < target)
    .map(
      ({ name, megahertz, target = 0 }) =>
        `the clock ${quoted(name)} is estimated at ${megahertz.toFixed(1)} MHz, short of ${Number(target.toFixed(3))}`,
    );
  if (device === undefined) return missed;
  const { misfit, shortages } = await import('./fit.ts');
  const reasons = shortages(design, deviceNamed(device));
  return reasons.length > 0 ? [misfit(deviceNamed(device), reasons), ...missed] : missed;
}
