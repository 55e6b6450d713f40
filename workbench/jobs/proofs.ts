import type { CircuitSource } from '../../db/circuits.ts';
import { decodeCircuit, decodeNetlist } from '../../db/decode.ts';
import type { MapOptionsRecord } from '../../db/records.ts';
import type { RunResult } from '../../db/runs.ts';
import type { Fabric } from '../../engine/fabric/fabric.ts';
import { fabricNamed } from '../../engine/fabric/fabrics.ts';
import { proveRun } from '../../engine/flow/prove-run.ts';
import { readNetlist } from '../../engine/formats/read.ts';
import type { Netlist } from '../../engine/network/netlist.ts';
import { logicInputNames, logicOutputNames } from '../../engine/network/ports.ts';
import { InputError } from '../../engine/support/errors.ts';
import { ruleBreaches } from '../../engine/verify/cell-rules.ts';
import { alignNetlist } from '../../engine/verify/pair-ports.ts';
import { verifyNetlist } from '../../engine/verify/verify-netlist.ts';
import { referencedFabric } from '../map-options.ts';
import { inFile } from '../problems.ts';
import { resultOf } from '../results.ts';
import { readerArguments } from '../sources.ts';

const WIDEST_GENERIC_LUT = 8;
const PROOFS = { proved: 'proved', different: 'different', undecided: 'unproved' } as const;

/** Another tool's netlist under the circuit's port names, as it is kept if its proof is stopped. */
export async function readImport({ logic, source }: { logic: Uint8Array; source: CircuitSource }): Promise<RunResult> {
  const other = await readNetlist(...(await readerArguments(source)));
  const { ports } = decodeCircuit(logic);
  const { design, warnings } = inFile(source.files[0].name, () => alignNetlist(ports, other));
  return resultOf(
    { ...design, fabric: fabricFitting(design.netlist) },
    { proof: 'skipped', stopped: false, seconds: 0 },
    { warnings: [...other.warnings, ...warnings] },
  );
}

export async function proveImport({ logic, result }: { logic: Uint8Array; result: RunResult }): Promise<RunResult> {
  const { status, difference, warnings } = await verifyNetlist(decodeCircuit(logic), decodeNetlist(result.netlist));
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

interface Claim {
  logic: Uint8Array;
  options: MapOptionsRecord;
  result: RunResult;
  /** The run file's name, for errors. */
  file: string;
}

/** Of a run file's netlist only the cells are taken: the ports are the circuit's, and the size is counted again. */
export async function proveAgain({ logic, options, result, file }: Claim): Promise<RunResult> {
  const circuit = decodeCircuit(logic);
  const { ports } = circuit;
  const { netlist } = inFile(file, () => decodeNetlist(result.netlist));
  const fabric = await referencedFabric(options);
  if (netlist.inputCount !== circuit.aig.inputCount || netlist.outputs.length !== circuit.values.length) {
    throw new InputError("the netlist does not have its circuit's ports", { file });
  }
  const [breach] = ruleBreaches(netlist, fabric);
  if (breach) throw new InputError(`the netlist does not fit its fabric: ${breach}`, { file });
  const proof = await proveRun(circuit, netlist, options);
  const found = proof.status === 'different' ? proof.counterexample : undefined;
  const counterexample = found && {
    output: logicOutputNames(ports)[found.output],
    expected: found.expected,
    inputs: logicInputNames(ports).map((name, input) => ({ name, value: found.inputs[input] })),
  };
  const { method, stopped, seconds } = result.figures;
  const outcome = { method, stopped, seconds, proof: PROOFS[proof.status] };
  return resultOf({ ports, netlist, fabric }, outcome, { ...result.report, counterexample });
}

/** The generic fabric that holds another tool's cells. */
function fabricFitting({ cells }: Netlist): Fabric {
  const kinds = new Set(cells.map(({ kind }) => kind));
  if (!kinds.has('lut') && kinds.has('and') !== kinds.has('mux')) return fabricNamed(kinds.has('and') ? 'aig' : 'mux');
  const widest = cells.reduce((most, { fanins }) => Math.max(most, fanins.length), 2);
  return fabricNamed(`lut${Math.min(WIDEST_GENERIC_LUT, widest)}`);
}
