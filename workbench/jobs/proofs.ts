import type { CircuitSource } from '../../db/circuits.ts';
import { decodeCircuit, decodeNetlist } from '../../db/decode.ts';
import type { MapOptionsRecord } from '../../db/records.ts';
import type { RunResult } from '../../db/runs.ts';
import type { Fabric } from '../../engine/fabric/fabric.ts';
import { fabricNamed } from '../../engine/fabric/fabrics.ts';
import { proveRun } from '../../engine/flow/prove-run.ts';
import { readNetlist } from '../../engine/formats/read.ts';
import type { Cell, Netlist } from '../../engine/network/netlist.ts';
import { logicInputNames, logicOutputNames } from '../../engine/network/ports.ts';
import { InputError } from '../../engine/support/errors.ts';
import { verifyNetlist } from '../../engine/verify/verify-netlist.ts';
import { fabricOf } from '../map-options.ts';
import { inFile } from '../problems.ts';
import { resultOf } from '../results.ts';
import { readerArguments } from '../sources.ts';

const WIDEST_GENERIC_LUT = 8;
const PROOFS = { proved: 'proved', different: 'different', undecided: 'unproved' } as const;

export async function importNetlist({
  logic,
  source,
}: {
  logic: Uint8Array;
  source: CircuitSource;
}): Promise<RunResult> {
  const other = await readNetlist(...(await readerArguments(source)));
  const { status, design, difference, warnings } = await verifyNetlist(decodeCircuit(logic), other).catch(
    (error: unknown) => {
      throw error instanceof InputError ? new InputError(error.reason, { file: source.files[0].name }) : error;
    },
  );
  const found = difference?.counterexample;
  const counterexample = found && {
    output: found.output,
    expected: found.expected === 1,
    inputs: Object.entries(found.inputs).map(([name, value]) => ({ name, value: value === 1 })),
  };
  return resultOf(
    { ...design, fabric: fabricFitting(design.netlist) },
    { proof: PROOFS[status], stopped: false, seconds: 0 },
    { counterexample, warnings: [...other.warnings, ...warnings, ...(difference && !found ? [difference.cause] : [])] },
  );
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
  const fabric = await fabricOf(options);
  if (netlist.inputCount !== circuit.aig.inputCount || netlist.outputs.length !== circuit.values.length) {
    throw new InputError("the netlist does not have its circuit's ports", { file });
  }
  if (!netlist.cells.every((cell) => isCellOf(fabric, cell))) {
    throw new InputError(`the netlist has a cell that ${fabric.name} does not`, { file });
  }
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

function isCellOf({ cell, lutSize, muxes = [] }: Fabric, { kind, fanins, tier = 0 }: Cell): boolean {
  if (kind === 'dedicated-mux') return tier < muxes.length;
  if (kind === 'inverter') return cell !== 'lut';
  return kind === 'constant' || (kind === cell && fanins.length <= lutSize);
}

/** The generic fabric that holds another tool's cells. */
function fabricFitting({ cells }: Netlist): Fabric {
  const kinds = new Set(cells.map(({ kind }) => kind));
  if (!kinds.has('lut') && kinds.has('and') !== kinds.has('mux')) return fabricNamed(kinds.has('and') ? 'aig' : 'mux');
  const widest = cells.reduce((most, { fanins }) => Math.max(most, fanins.length), 2);
  return fabricNamed(`lut${Math.min(WIDEST_GENERIC_LUT, widest)}`);
}
