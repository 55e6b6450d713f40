import type { CircuitSource } from '../../db/circuits.ts';
import { decodeNetlist, unpackCertificate } from '../../db/decode.ts';
import { encodeNetlist } from '../../db/encode.ts';
import { withFittedFlipFlops } from '../../db/former-flip-flops.ts';
import type { MapOptionsRecord } from '../../db/records.ts';
import type { RunResult } from '../../db/runs.ts';
import { machineOf } from '../../engine/design/machine.ts';
import { stateMachinesIn } from '../../engine/design/state-machines.ts';
import type { Fabric } from '../../engine/fabric/fabric.ts';
import { fabricNamed } from '../../engine/targets/fabrics.ts';
import { verifyRun } from '../../engine/flow/prove-run.ts';
import type { NamedNetlist } from '../../engine/formats/format.ts';
import { inferenceIn } from '../../engine/formats/hdl/attributes.ts';
import { readNetlist, sourceText } from '../../engine/formats/read.ts';
import type { Circuit } from '../../engine/network/circuit.ts';
import type { Netlist } from '../../engine/network/netlist.ts';
import { Budget } from '../../engine/support/budget.ts';
import { InputError } from '../../engine/support/errors.ts';
import { blocksTaken } from '../../engine/targets/blocks.ts';
import { ruleBreaches } from '../../engine/verify/cell-rules.ts';
import { looksInverted } from '../../engine/verify/obligations.ts';
import { alignNetlist } from '../../engine/verify/pair-ports.ts';
import type { Verification } from '../../engine/verify/verify-netlist.ts';
import { referencedFabric } from '../map-options.ts';
import { inFile } from '../problems.ts';
import { annotated, resultOf } from '../results.ts';
import { readerArguments } from '../sources.ts';
import { annotate } from './netlists.ts';
import { readingFor, type StoredDesign } from './reading.ts';

const WIDEST_GENERIC_LUT = 8;
const PROOFS = { proved: 'proved', different: 'different', undecided: 'unproved' } as const;

/** Another tool's netlist under the circuit's port names, as it is kept if its proof is stopped. */
export async function readImport({ files, ...stored }: StoredDesign & { files: CircuitSource }): Promise<RunResult> {
  const [sources, options] = await readerArguments(files);
  // An export of ours says how its source was read, and the same reading gives the same flip-flops and hard cells.
  const inference = inferenceIn((await sourceText(sources[0], options.encoding)) ?? '');
  const { ports } = (await readingFor(stored, inference)).circuit;
  const hardCells = ports.hardCells && new Map(ports.hardCells.map((cell) => [cell.name, cell]));
  const other = await readNetlist(sources, { ...options, inference, hardCells });
  const { design, warnings } = inFile(sources[0].name, () => alignNetlist(ports, other));
  const fabric = inference ? fabricNamed(inference.family) : fabricFitting(design.netlist);
  const fitted = withFittedFlipFlops(design, fabric);
  return resultOf(
    { ...fitted, ports: { ...fitted.ports, inference }, fabric },
    { proof: 'skipped', stopped: false, seconds: 0, fabric: inference?.family },
    { warnings: [...other.warnings, ...warnings] },
  );
}

/** A result with the verdict of its proof. */
function judged(result: RunResult, { status, difference, warnings }: Verification): RunResult {
  const found = difference?.counterexample;
  const counterexample = found && {
    output: found.output,
    expected: found.expected === 1,
    inputs: Object.entries(found.inputs).map(([name, value]) => ({ name, value: value === 1 })),
  };
  const remarks = new Set([
    ...result.report.warnings,
    ...warnings,
    ...(difference && !found ? [difference.cause] : []),
  ]);
  return {
    ...result,
    figures: { ...result.figures, proof: PROOFS[status] },
    report: { ...result.report, counterexample, warnings: [...remarks] },
  };
}

export async function proveImport({
  result,
  certificate,
  ...stored
}: StoredDesign & { result: RunResult; certificate?: Uint8Array }): Promise<RunResult> {
  const design = decodeNetlist(result.netlist);
  const reading = await readingFor(stored, design.ports.inference);
  const verification = await verifyRun(
    reading.circuit,
    design,
    { ignoreDontCares: false, reachable: false },
    unpackCertificate(certificate),
  );
  if (verification.difference && !verification.difference.counterexample)
    return annotated(judged(result, verification), reading, design);
  // The proof has taken some latches to store the complement, and the views must know that too.
  const sources = new Map(reading.circuit.ports.latches.map((latch) => [latch.name, latch]));
  const latches = design.ports.latches.map((latch) =>
    looksInverted(sources.get(latch.name) ?? latch, latch) ? { ...latch, inverted: true } : latch,
  );
  const marked = { ...design, ports: { ...design.ports, latches } };
  return annotated({ ...judged(result, verification), netlist: encodeNetlist(marked) }, reading, marked);
}

interface Claim {
  options: MapOptionsRecord;
  result: RunResult;
  /** The run file's name, for errors. */
  file: string;
  isFormer?: boolean;
}

/** Of a run file's netlist only the cells and the flip-flops are taken. It is proved, and its size is counted again. */
export async function proveAgain({ logic, source, warnings, ...claim }: Claim & StoredDesign): Promise<RunResult> {
  const { options, file } = claim;
  const claimed = await claimedDesign(claim);
  const mayNotPair = claim.isFormer && source !== undefined;
  try {
    const reading = await readingFor({ logic, source, warnings }, claimed.ports.inference);
    const { circuit } = reading;
    const { name, inputs, outputs, buses, declared, synthesized } = circuit.ports;
    if (claimed.ports.inputs.length !== inputs.length || claimed.ports.outputs.length !== outputs.length) {
      throw new InputError("the netlist does not have its circuit's ports", { file });
    }
    const design = {
      ports: { ...claimed.ports, name, inputs, outputs, buses, declared, synthesized },
      netlist: claimed.netlist,
    };
    const { certificate } = claim.result;
    const counted = { ...(await recounted(claim, design)), certificate };
    const verification = await verifyRun(circuit, design, options, unpackCertificate(certificate));
    const doubt = mayNotPair && verification.status === 'different' && formerLayout(circuit);
    return doubt
      ? await keepUnproved({ ...claim, reason: doubt })
      : await annotated(judged(counted, verification), reading, design);
  } catch (error) {
    if (!mayNotPair || !(error instanceof InputError)) throw error;
    return keepUnproved({ ...claim, reason: error.reason });
  }
}

/** Why a right netlist from an earlier release may differ from a circuit, if there is a reason. */
function formerLayout(circuit: Circuit): string | undefined {
  const { inference, hardCells = [] } = circuit.ports;
  if (inference?.dsp && blocksTaken(hardCells, inference.family, 'dspBlocks') > 0)
    return 'its DSP blocks were laid out by Yosys';
  const hasMachines = inference?.fsm && stateMachinesIn(circuit, machineOf(circuit), true, new Budget()).length > 0;
  return hasMachines ? 'Yosys may have recoded its state machines' : undefined;
}

/** Keeps the netlist of an earlier release that cannot be compared with its source as that is read now. */
export async function keepUnproved({ reason, ...claim }: Claim & { reason: string }): Promise<RunResult> {
  const { figures, report, netlist } = await recounted(claim, await claimedDesign(claim));
  const warning = `an earlier release made this netlist, and it cannot be proved against the source as that is read now (${reason}); map the design again`;
  return {
    figures: { ...figures, proof: 'unproved' },
    report: { ...report, warnings: [...report.warnings, warning] },
    netlist,
    annotations: await annotate({ netlist }),
  };
}

async function claimedDesign({ options, result, file }: Claim): Promise<NamedNetlist> {
  return withFittedFlipFlops(
    inFile(file, () => decodeNetlist(result.netlist)),
    await referencedFabric(options),
  );
}

async function recounted({ options, result, file }: Claim, { ports, netlist }: NamedNetlist): Promise<RunResult> {
  const fabric = await referencedFabric(options);
  const [breach] = ports.synthesized ? [] : ruleBreaches(netlist, fabric);
  if (breach) throw new InputError(`the netlist does not fit its fabric: ${breach}`, { file });
  const { method, stopped, seconds } = result.figures;
  return resultOf(
    { ports, netlist, fabric },
    { method, stopped, seconds },
    { ...result.report, optimal: undefined },
    options,
  );
}

/** The generic fabric that holds another tool's cells. */
function fabricFitting({ cells }: Netlist): Fabric {
  const kinds = new Set(cells.map(({ kind }) => kind));
  if (!kinds.has('lut') && kinds.has('and') !== kinds.has('mux')) return fabricNamed(kinds.has('and') ? 'aig' : 'mux');
  const widest = cells.reduce((most, { fanins }) => Math.max(most, fanins.length), 2);
  return fabricNamed(`lut${Math.min(WIDEST_GENERIC_LUT, widest)}`);
}
